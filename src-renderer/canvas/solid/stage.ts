import {
  CanvasTexture,
  DirectionalLight,
  DoubleSide,
  Mesh,
  MeshStandardMaterial,
  NeutralToneMapping,
  NoColorSpace,
  PerspectiveCamera,
  RepeatWrapping,
  Scene,
  SRGBColorSpace,
  WebGLRenderer,
} from 'three';
import { holdsColour } from '#core/image/materials';
import type { Point, Size } from '#core/numeric/box';
import type { SolidView } from '../view';
import { createEnvironment } from './environment';
import type { MapCanvas } from './map-canvas';
import { displace, SHAPES, type Shape } from './shapes';

/** The material's property for each role that is shown. */
export const SLOTS = {
  color: 'map',
  normal: 'normalMap',
  'normal-dx': 'normalMap',
  height: 'bumpMap',
  ao: 'aoMap',
  roughness: 'roughnessMap',
  metallic: 'metalnessMap',
  emissive: 'emissiveMap',
  opacity: 'alphaMap',
} as const;

export type Role = keyof typeof SLOTS;

/** The turn of the shape about x and y from its first pose, in radians, and the camera's magnification. */
export interface Orbit {
  pitch: number;
  yaw: number;
  zoom: number;
}

/** From black to white in the height map at full displacement, in tiles. */
const MAX_DEPTH = 0.1;

const FULL = { segments: 160, anisotropy: 8, antialias: true };
/** Without a graphics card, a frame at full quality takes seconds. */
const DRAFT = { segments: 50, anisotropy: 1, antialias: false };

function hasGraphicsCard(): boolean {
  const probe = document.createElement('canvas').getContext('webgl2', { failIfMajorPerformanceCaveat: true });
  const info = probe?.getExtension('WEBGL_debug_renderer_info');
  const name = info ? String(probe?.getParameter(info.UNMASKED_RENDERER_WEBGL)) : '';
  probe?.getExtension('WEBGL_lose_context')?.loseContext();
  return probe !== null && !/swiftshader|llvmpipe|basic render/i.test(name);
}

/** One shape with a material on it, under an environment and a sun. It draws only when asked. */
export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(30, 1, 0.1, 20);
  private readonly sun = new DirectionalLight(0xffffff, 2.1);
  private readonly surface = new MeshStandardMaterial({ side: DoubleSide, alphaTest: 0.5 });
  private readonly mesh = new Mesh(undefined, this.surface);
  private readonly textures = new Map<Role, { file?: string; texture: CanvasTexture }>();
  private shape?: Shape & { name: string; rest: ArrayLike<number> };
  private heights?: MapCanvas;
  private aspect = 1;
  /** What the vertices were last displaced for. */
  private displacedFor = '';

  /** Undefined where there is no WebGL. */
  static on(canvas: HTMLCanvasElement): Stage | undefined {
    const quality = hasGraphicsCard() ? FULL : DRAFT;
    const context = canvas.getContext('webgl2', { antialias: quality.antialias });
    return context ? new Stage(canvas, context, quality) : undefined;
  }

  private constructor(
    canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
    private readonly quality: typeof FULL,
  ) {
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.toneMapping = NeutralToneMapping;
    this.scene.environment = createEnvironment();
    this.scene.add(this.mesh, this.sun);
    this.camera.position.z = 5.2;
    this.mesh.frustumCulled = false;
  }

  /** Uploads the maps that have changed. */
  setMaps(maps: ReadonlyMap<Role, MapCanvas>): void {
    const { surface, textures } = this;
    for (const [role, { file, texture }] of textures) {
      if (maps.get(role)?.file === file) continue;
      texture.dispose();
      textures.delete(role);
      surface[SLOTS[role]] = null;
      surface.needsUpdate = true;
    }
    for (const [role, { file, canvas }] of maps) {
      this.aspect = canvas.width / canvas.height;
      if (textures.has(role)) continue;
      const texture = new CanvasTexture(canvas, undefined, RepeatWrapping, RepeatWrapping);
      texture.colorSpace = holdsColour(role) ? SRGBColorSpace : NoColorSpace;
      texture.anisotropy = this.quality.anisotropy;
      // Uploaded now, as the canvas is drawn over while the next edit's tiles load.
      this.renderer.initTexture(texture);
      textures.set(role, { file, texture });
      surface[SLOTS[role]] = texture;
      surface.needsUpdate = true;
    }
    this.heights = maps.get('height');
    // three.js takes the bump map only where there is no normal map.
    surface.bumpScale = 6;
    surface.normalScale.y = maps.has('normal-dx') ? -1 : 1;
    surface.roughness = maps.has('roughness') ? 1 : 0.7;
    surface.metalness = Number(maps.has('metallic'));
    surface.color.setScalar(maps.has('color') ? 1 : 0.5);
    surface.emissive.setScalar(Number(maps.has('emissive')));
  }

  /** Call it only while the maps that were set are complete. */
  setView({ shape: name, repeat, displacement }: SolidView): void {
    if (this.shape?.name !== name) {
      const shape = SHAPES[name](this.quality.segments);
      this.shape = { ...shape, name, rest: shape.geometry.attributes.position.array.slice() };
      this.mesh.geometry.dispose();
      this.mesh.geometry = shape.geometry;
    }
    const { tiles, rest } = this.shape;
    const repeats: [number, number] = [tiles[0] * repeat, tiles[1] * repeat * this.aspect];
    for (const { texture } of this.textures.values()) texture.repeat.set(...repeats);
    const wanted = JSON.stringify([name, repeats, displacement, this.heights?.file]);
    if (wanted === this.displacedFor) return;
    this.displacedFor = wanted;
    // No finer than the mesh, or the heights would alias into spikes.
    const heights = this.heights?.reduced(Math.ceil(this.quality.segments / repeat));
    displace(this.shape, rest, heights, repeats, (MAX_DEPTH * displacement) / repeat);
  }

  /** `size` is in device pixels, and `light` is the sun's place as a fraction of the view. */
  render({ width, height }: Size, { pitch, yaw, zoom }: Orbit, light: Point): void {
    if (!this.shape) return;
    const { camera, renderer } = this;
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    camera.aspect = width / height;
    camera.zoom = zoom * Math.min(1, camera.aspect);
    camera.updateProjectionMatrix();
    this.mesh.rotation.set(this.shape.pose[0] + pitch, this.shape.pose[1] + yaw, 0);
    this.sun.position.set(2 * (light.x - 0.5), 0.5 - light.y, 0.3);
    renderer.render(this.scene, camera);
  }

  dispose(): void {
    for (const { texture } of this.textures.values()) texture.dispose();
    for (const part of [this.mesh.geometry, this.surface, this.scene.environment, this.renderer]) part?.dispose();
    // A browser allows only a few contexts, and would keep this one until it collects the canvas.
    this.renderer.forceContextLoss();
  }
}
