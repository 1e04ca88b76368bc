// Writes the TypeScript types of an AssemblyScript module's exports, from the compiler's own reading of the source.
const ARRAYS = {
  i8: 'Int8Array',
  u8: 'Uint8Array',
  i16: 'Int16Array',
  u16: 'Uint16Array',
  i32: 'Int32Array',
  u32: 'Uint32Array',
  f32: 'Float32Array',
  f64: 'Float64Array',
};

/** Gives `Exports`, with the functions and constants, and `Uniforms`, with the variables. */
export async function describeExports(program) {
  const { CommonFlags, ElementKind, SourceKind } = await import('assemblyscript');
  // The runtime counts as an entry too.
  const isEntry = ({ source }) =>
    source.sourceKind === SourceKind.UserEntry && !source.normalizedPath.startsWith('~lib');
  const entry = [...program.filesByName.values()].find(isEntry);
  const exports = [];
  const uniforms = [];
  for (const [name, element] of exportsOf(entry)) {
    if (element.kind === ElementKind.FunctionPrototype) exports.push(signatureOf(name, element.functionTypeNode));
    else if (element.kind !== ElementKind.Global) continue;
    else if (element.is(CommonFlags.Const)) exports.push(`readonly ${name}: { readonly value: number }`);
    else uniforms.push(`${name}: ${typeOf(element.typeNode, name)}`);
  }
  const block = (name, lines) => `export interface ${name} {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
  return `${block('Exports', exports)}\n${uniforms.length > 0 ? block('Uniforms', uniforms) : 'type Uniforms = never;\n'}`;
}

function exportsOf(file) {
  return [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
}

function signatureOf(name, { parameters, returnType }) {
  const list = parameters.map((parameter) => `${parameter.name.text}: ${typeOf(parameter.type, name)}`);
  // JavaScript's booleans are converted on the way in, but a result comes back as a number.
  return `${name}(${list.join(', ')}): ${typeOf(returnType, name).replace('boolean', '0 | 1')}`;
}

function typeOf(node, owner) {
  const name = node?.name.identifier.text;
  if (name === 'void') return 'void';
  if (name === 'bool') return 'boolean';
  if (name === 'usize') return 'Address';
  if (name in ARRAYS) return 'number';
  const array = name === 'Ptr' && ARRAYS[node.typeArguments[0].name.identifier.text];
  if (array) return `Address<${array}>`;
  throw new Error(`The export ${owner} uses the type ${name}. Use a number, bool, usize, or a Ptr to numbers.`);
}
