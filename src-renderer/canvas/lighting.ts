import type { Point } from '#core/numeric/box';

// One triangle that covers the viewport, made from the vertex index with no vertex buffer.
const VERTEX_SOURCE = `#version 300 es
out vec2 uv;
void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  uv = vec2(corner.x, 1.0 - corner.y);
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}`;

// Lambert diffuse and normalised Blinn-Phong specular from one point light above a flat surface, in linear light (gamma
// 2.2). Lengths are in units of the view's height, and y points down, as on the screen.
const FRAGMENT_SOURCE = `#version 300 es
precision highp float;
uniform sampler2D colour, relief, roughness;
uniform vec2 light;
uniform float greenSign, heightScale;
in vec2 uv;
out vec4 result;

vec3 normalAt(vec2 texelSize) {
  // greenSign is -1 for an OpenGL normal map, 1 for a DirectX one, and 0 for a height map.
  if (greenSign != 0.0) return normalize((texture(relief, uv).xyz * 2.0 - 1.0) * vec3(1.0, greenSign, 1.0));
  // Central differences of the height, 1.5 texels to each side.
  vec2 dx = vec2(1.5 * texelSize.x, 0.0), dy = vec2(0.0, 1.5 * texelSize.y);
  vec2 slope = vec2(texture(relief, uv + dx).r - texture(relief, uv - dx).r,
                    texture(relief, uv + dy).r - texture(relief, uv - dy).r);
  return normalize(vec3(-slope * heightScale, 1.0));
}

// Highlights roll off towards white instead of clipping. All channels are scaled alike, so snow keeps its blue.
vec3 toneMap(vec3 linear) {
  const float KNEE = 0.55;
  float peak = max(linear.r, max(linear.g, linear.b)), over = peak - KNEE;
  return over > 0.0 ? linear * (KNEE + (1.0 - KNEE) * over / (over + 1.0 - KNEE)) / peak : linear;
}

void main() {
  vec2 size = vec2(textureSize(colour, 0));
  vec4 albedo = texture(colour, uv);
  vec4 roughnessTexel = texture(roughness, uv);
  float clampedRoughness = max(0.2, roughnessTexel.a > 0.0 ? roughnessTexel.r : 0.7);
  vec3 normal = normalAt(1.0 / size);
  vec3 toLight = vec3((light - uv) * size / size.y, 0.42);
  vec3 direction = normalize(toLight);
  float irradiance = max(0.0, dot(normal, direction)) * 1.45 / (1.0 + 1.2 * dot(toLight, toLight));
  // The Blinn-Phong exponent for this roughness. Below, 0.04 is the reflectance of a dielectric.
  float shininess = 2.0 / pow(clampedRoughness, 4.0);
  float specular = 0.04 * (shininess + 8.0) / 8.0 * pow(max(0.0, dot(normal, normalize(direction + vec3(0, 0, 1)))), shininess);
  vec3 linear = pow(albedo.rgb, vec3(2.2)) * (0.1 + irradiance) + specular * irradiance;
  result = vec4(pow(toneMap(linear), vec3(1.0 / 2.2)) * albedo.a, albedo.a);
}`;

export interface Surface {
  /** The three maps, already drawn in screen space. Where `roughness` is transparent, 0.7 is used. */
  colour: HTMLCanvasElement;
  relief: HTMLCanvasElement;
  roughness: HTMLCanvasElement;
  reliefRole: string;
  /** Canvas pixels per pixel of the picture. */
  scale: number;
}

export type Lighting = (surface: Surface, light: Point) => HTMLCanvasElement;

/** Shades in screen space, so the result is as sharp as the view at any zoom. Returns undefined without WebGL 2. */
export function createLighting(): Lighting | undefined {
  const canvas = document.createElement('canvas');
  const gl = canvas.getContext('webgl2');
  if (!gl) return undefined;
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX_SOURCE],
    [gl.FRAGMENT_SHADER, FRAGMENT_SOURCE],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) return undefined;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  const uniform = (name: string) => gl.getUniformLocation(program, name);
  const maps = ['colour', 'relief', 'roughness'] as const;
  maps.forEach((name, unit) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.uniform1i(uniform(name), unit);
  });

  return (surface, light) => {
    const { width, height } = surface.colour;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    maps.forEach((name, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, surface[name]);
    });
    gl.uniform2f(uniform('light'), light.x, light.y);
    gl.uniform1f(uniform('greenSign'), { normal: -1, 'normal-dx': 1 }[surface.reliefRole] ?? 0);
    gl.uniform1f(uniform('heightScale'), 6 * Math.min(2, surface.scale));
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return canvas;
  };
}
