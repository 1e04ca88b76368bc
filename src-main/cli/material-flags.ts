import { extname } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { PACKING_ROLES, MAP_ROLES } from '#core/image/packings';
import { UNUSED, type RoledFile } from '#core/image/materials';
import { ENGINES, type Target } from '#core/image/targets';
import { UsageError } from '#core/runtime/errors';
import { formatOfPath, TARGET_FORMATS } from '../codecs/formats';

export interface MaterialFlags {
  output?: string;
  maps?: string[];
  materials?: boolean;
  role?: RoledFile<string>[];
  for?: Target;
}

const ROLES = [...MAP_ROLES, ...PACKING_ROLES, UNUSED];

export function addMaterialFlags(command: Command): void {
  command
    .option('--materials', 'take along the maps that lie beside each picture, such as bricks_normal.png')
    .option('--role <file=role>', 'say what a map holds, as in bump.jpg=normal-dx; once for each file', addRole);
  addTargetFlag(command);
}

export function addTargetFlag(command: Command): void {
  command.addOption(new Option('--for <engine>', 'pack and name the maps as this program wants them').choices(ENGINES));
}

/** What a material is written for, by `--for` or by the ending of `-o`. */
export function targetOf(output: string, flags: Pick<MaterialFlags, 'for'>): Target | undefined {
  if (extname(output).toLowerCase() === '.glb') {
    if (flags.for) throw new UsageError('A .glb is packed as glTF prescribes. Leave out --for, or give -o a .png.');
    return 'gltf';
  }
  if (flags.for && !TARGET_FORMATS.some((format) => format === formatOfPath(output))) {
    throw new UsageError(`--for ${flags.for} needs a lossless format that it reads. Give -o a .png, a .tif or a .tga.`);
  }
  return flags.for;
}

function addRole(text: string, earlier: RoledFile<string>[] = []): RoledFile<string>[] {
  const [, file, role] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (!ROLES.includes(role)) throw new InvalidArgumentError(`Give FILE=ROLE, with one of ${ROLES.join(', ')}.`);
  return [...earlier, { file, role }];
}
