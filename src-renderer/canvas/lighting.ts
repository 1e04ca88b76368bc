import type { Point } from '#core/numeric/box';

const VERTEX = `#version 300 es
out vec2 place;
void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  place = vec2(corner.x, 1.0 - corner.y);
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}`;

// One point light over a flat sheet, in units of the view's height. y points down, as on the screen.
const FRAGMENT = `#version 300 es
precision highp float;
uniform sampler2D colour, relief, roughness;
uniform vec2 light;
uniform float green, heightScale;
in vec2 place;
out vec4 result;

vec3 normalAt(vec2 pixel) {
  if (green != 0.0) return normalize((texture(relief, place).xyz * 2.0 - 1.0) * vec3(1.0, green, 1.0));
  vec2 across = vec2(1.5 * pixel.x, 0.0), down = vec2(0.0, 1.5 * pixel.y);
  vec2 slope = vec2(texture(relief, place + across).r - texture(relief, place - across).r,
                    texture(relief, place + down).r - texture(relief, place - down).r);
  return normalize(vec3(-slope * heightScale, 1.0));
}

void main() {
  vec2 size = vec2(textureSize(colour, 0));
  vec4 base = texture(colour, place);
  vec4 given = texture(roughness, place);
  float rough = max(0.2, given.a > 0.0 ? given.r : 0.7);
  vec3 normal = normalAt(1.0 / size);
  vec3 toLight = vec3((light - place) * size / size.y, 0.42);
  vec3 direction = normalize(toLight);
  float lit = max(0.0, dot(normal, direction)) * 2.1 / (1.0 + 1.2 * dot(toLight, toLight));
  float shine = 2.0 / pow(rough, 4.0);
  float glint = 0.04 * (shine + 8.0) / 8.0 * pow(max(0.0, dot(normal, normalize(direction + vec3(0, 0, 1)))), shine);
  vec3 linear = pow(base.rgb, vec3(2.2)) * (0.1 + lit) + glint * lit;
  result = vec4(pow(min(linear, 1.0), vec3(1.0 / 2.2)) * base.a, base.a);
}`;

export interface Surface {
  /** The three maps as they lie on the screen. Where roughness is transparent, a matt default holds. */
  colour: HTMLCanvasElement;
  relief: HTMLCanvasElement;
  roughness: HTMLCanvasElement;
  reliefRole: string;
  /** Canvas pixels to a pixel of the picture. */
  scale: number;
}

export type Lighting = (surface: Surface, light: Point) => HTMLCanvasElement;

/** Shades what is on the screen, so it is as sharp as the view at any zoom. Gives nothing without WebGL. */
export function createLighting(): Lighting | undefined {
  const canvas = document.createElement('canvas');
  const gl = canvas.getContext('webgl2');
  if (!gl) return undefined;
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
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
    gl.uniform1f(uniform('green'), { normal: -1, 'normal-dx': 1 }[surface.reliefRole] ?? 0);
    gl.uniform1f(uniform('heightScale'), 6 * Math.min(2, surface.scale));
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return canvas;
  };
}
