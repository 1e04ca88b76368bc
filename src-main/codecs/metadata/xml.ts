// Just enough of an XML tree for XMP, which has no text beside elements. Every step here is linear in the input.
import sax from 'sax';
import { MAX_BLOCK_BYTES } from './metadata';

const MAX_NODES = 200_000;
const MAX_DEPTH = 64;
const MAX_ATTRIBUTES = 2000;
const MAX_DECLARATIONS = 2000;
const MAX_NAME_LENGTH = 256;

/** An element, or an attribute, which has only its text. */
export interface XmlNode {
  namespace: string;
  /** The one to write it with, if that is free. */
  prefix: string;
  name: string;
  text: string;
  attributes: XmlNode[];
  children: XmlNode[];
}

export function xmlNode(namespace: string, qualifiedName: string, rest: Partial<XmlNode> = {}): XmlNode {
  const colon = qualifiedName.indexOf(':');
  const [prefix, name] = [qualifiedName.slice(0, Math.max(0, colon)), qualifiedName.slice(colon + 1)];
  return { namespace, prefix, name, text: '', attributes: [], children: [], ...rest };
}

/** The outermost element. Throws if the text is not well formed, has a document type, or passes a limit. */
export function parseXml(text: string): XmlNode {
  const fail = (): never => {
    throw new Error('not XMP');
  };
  if (text.length > MAX_BLOCK_BYTES) fail();
  const open = [xmlNode('', '')];
  const scopes = [new Map([['xml', 'xml']])];
  let [nodes, attributes, declarations] = [0, 0, 0];
  // The parser's own handling of namespaces takes time for each one in scope at every end tag.
  const resolve = (qualifiedName: string, isAttribute: boolean, rest?: Partial<XmlNode>) => {
    const node = xmlNode('', qualifiedName, rest);
    if (++nodes > MAX_NODES || qualifiedName.length > MAX_NAME_LENGTH) fail();
    if (isAttribute && !node.prefix) return node;
    return { ...node, namespace: scopes.at(-1)!.get(node.prefix) ?? (node.prefix ? fail() : '') };
  };
  const parser = sax.parser(true, { position: false });
  parser.onerror = parser.ondoctype = fail;
  parser.ontext = parser.oncdata = (part) => void (open.at(-1)!.text += part);
  parser.onattribute = () => void (++attributes > MAX_ATTRIBUTES && fail());
  parser.onopentag = (tag) => {
    attributes = 0;
    const entries = Object.entries(tag.attributes as Record<string, string>);
    const isDeclaration = ([name]: string[]) => /^xmlns(:|$)/.test(name);
    const declared = entries.filter(isDeclaration).map(([name, uri]) => [name.slice(6), uri] as const);
    declarations += declared.length;
    const isTooLong = declared.some(([, uri]) => uri.length > MAX_NAME_LENGTH);
    if (open.length > MAX_DEPTH || declarations > MAX_DECLARATIONS || isTooLong) fail();
    scopes.push(declared.length > 0 ? new Map([...scopes.at(-1)!, ...declared]) : scopes.at(-1)!);
    const own = entries.filter((entry) => !isDeclaration(entry)).map(([name, text]) => resolve(name, true, { text }));
    const element = resolve(tag.name, false, { attributes: own });
    open.at(-1)!.children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => {
    open.pop();
    scopes.pop();
  };
  parser.write(text).close();
  return open[0].children[0] ?? fail();
}

/** Only the namespaces that are used are declared, on the outermost element. */
export function serialiseXml(root: XmlNode): string {
  const prefixes = new Map([['xml', 'xml']]);
  const taken = new Set(['xml']);
  const qualify = ({ namespace, prefix, name }: XmlNode) => {
    if (!namespace) return name;
    if (!prefixes.has(namespace)) {
      for (let i = taken.size; !prefix || taken.has(prefix); i++) prefix = `ns${i}`;
      prefixes.set(namespace, prefix);
      taken.add(prefix);
    }
    return `${prefixes.get(namespace)}:${name}`;
  };
  const write = (node: XmlNode): string => {
    const name = qualify(node);
    const attributes = node.attributes.map((attribute) => ` ${qualify(attribute)}="${escape(attribute.text)}"`);
    const content = node.children.length > 0 ? node.children.map(write).join('') : escape(node.text);
    const declared = node === root ? [...prefixes].slice(1) : [];
    const declarations = declared.map(([namespace, prefix]) => ` xmlns:${prefix}="${escape(namespace)}"`);
    const start = `<${name}${declarations.join('')}${attributes.join('')}`;
    return content.trim() ? `${start}>${content}</${name}>` : `${start}/>`;
  };
  return write(root);
}

const ENTITIES: Record<string, string> = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
  '\n': '#xA',
  '\r': '#xD',
  '\t': '#x9',
};

function escape(text: string): string {
  return text.replace(/[&<>"\n\r\t]/g, (character) => `&${ENTITIES[character]};`);
}
