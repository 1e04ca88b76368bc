const TITLES: Record<string, string> = {
  color: 'Colour',
  ao: 'Occlusion',
  orm: 'Occlusion, roughness, metal',
  ord: 'Occlusion, roughness, height',
  rma: 'Roughness, metal, occlusion',
  mra: 'Metal, roughness, occlusion',
  'metallic-roughness': 'glTF: roughness, metal',
  'metallic-smoothness': 'Metal, smoothness in alpha',
  'specular-smoothness': 'Specular, smoothness in alpha',
  'mask-map': 'Unity mask map',
  'terrain-mask': 'Unity mask map, with height',
  'color-height': 'Colour, height in alpha',
  'color-smoothness': 'Colour, smoothness in alpha',
  'color-opacity': 'Colour, opacity in alpha',
  'normal-roughness': 'Normal, roughness in alpha',
  'normal-height': 'Normal, height in alpha',
  'normal-dx': 'Normal (DirectX)',
};

export function roleTitle(role: string): string {
  return TITLES[role] ?? role[0].toUpperCase() + role.slice(1);
}
