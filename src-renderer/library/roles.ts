const TITLES: Record<string, string> = {
  color: 'Colour',
  ao: 'Occlusion',
  orm: 'Occlusion, roughness, metal',
  'normal-dx': 'Normal (DirectX)',
};

export function roleTitle(role: string): string {
  return TITLES[role] ?? role[0].toUpperCase() + role.slice(1);
}
