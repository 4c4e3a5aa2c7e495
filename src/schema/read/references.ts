// Finds what a `$ref` leads to, in a document as the user wrote it.
import { raise } from '../../errors.js';
import { parsePointer, type Fields } from '../../paths.js';
import { hasOwn, isObject } from '../../values.js';

/** A part of the document, and the address that references in it start from. */
export interface Located {
  readonly node: unknown;
  readonly base: string;
}

export const BUNDLE_IT = 'Nothing is ever fetched: bundle the document into one file first.';

const ROOT = 'deepwith://schema/root';
/** These hold data, which may have an `id` of its own. */
const DATA = ['const', 'default', 'enum', 'example', 'examples'];
const BY_NAME = ['$defs', 'definitions', 'patternProperties', 'properties', 'schemas'];

export class References {
  readonly root: Located;
  private named: Map<string, Located> | undefined = undefined;

  constructor(
    document: Fields,
    /** It was given to `fromOpenApi`. */
    private readonly isApi = false,
  ) {
    this.root = { node: document, base: ROOT };
  }

  resolve(ref: string, base: string): Located {
    const found = this.find(ref, base);
    if (found) return found;
    const [address] = ref.split('#');
    const forApi = address ? BUNDLE_IT : 'Add it, or correct the reference.';
    const forSchema = ref.startsWith('#/components/')
      ? 'Use fromOpenApi(document, name), or pass the components too: { $ref, components }.'
      : `Nothing is ever fetched: put that schema under $defs${address ? `, with "$id": "${address}"` : ''}, and refer to it there.`;
    const [whole, remedy] = this.isApi ? ['document', forApi] : ['schema', forSchema];
    return raise('UNSUPPORTED_SCHEMA', `The ${whole} refers to ${ref}, which is not part of it. ${remedy}`);
  }

  find(ref: string, base: string): Located | undefined {
    const [address = '', fragment = ''] = ref.split('#');
    const home = address ? join(base, address) : base;
    // Generated schemas have ids that nobody meant as addresses, so the root is tried too.
    const documents = [
      home === ROOT ? this.root : this.documentAt(home, address),
      ...(address ? [] : [this.root]),
    ];
    for (const document of documents) {
      const found = /^(\/|$)/.test(fragment) ? follow(document, fragment) : this.anchor(document, fragment);
      if (found) return found;
    }
    const isMetaSchema = /^https?:\/\/json-schema\.org\/.*schema$/.test(address);
    return isMetaSchema ? { node: { type: ['object', 'boolean'] }, base } : undefined;
  }

  /** A dynamic reference is meant to be extended, so it leads to the root if that has its anchor. */
  resolveDynamic(ref: string, base: string): Located {
    const { $dynamicAnchor, $recursiveAnchor } = this.root.node as Fields;
    const name = ref.split('#')[1];
    const outermost = name ? this.index().get(`${baseOf(this.root)}#dynamic ${name}`) : undefined;
    return (
      outermost ??
      (($recursiveAnchor && !name) || ($dynamicAnchor && $dynamicAnchor === name)
        ? this.root
        : this.resolve(ref, base))
    );
  }

  private documentAt(home: string, address: string): Located | undefined {
    const named = this.index();
    return (
      named.get(home) ?? (address ? [...named].find(([id]) => id.endsWith(`/${address}`))?.[1] : undefined)
    );
  }

  private anchor(document: Located | undefined, name: string): Located | undefined {
    return document && this.index().get(`${baseOf(document)}#${name}`);
  }

  /** Everything that has an id or an anchor, by its full address. */
  private index(): Map<string, Located> {
    if (this.named) return this.named;
    const named = new Map<string, Located>();
    this.named = named;
    const reached = new Map([[this.root.node, { base: ROOT, isByName: false }]]);
    for (const [node, { base: outer, isByName }] of reached) {
      if (!isObject(node)) continue;
      const located = { node, base: outer };
      const base = isByName ? outer : baseOf(located);
      const { $anchor, $dynamicAnchor } = node;
      const anchors = [
        idOf(node)?.split('#')[1],
        $anchor,
        $dynamicAnchor,
        $dynamicAnchor && `dynamic ${String($dynamicAnchor)}`,
      ];
      const names = anchors.flatMap((name) => (name && typeof name === 'string' ? `${base}#${name}` : []));
      for (const name of base === outer ? names : [base, ...names])
        if (!named.has(name)) named.set(name, located);
      for (const [key, inner] of Object.entries(node)) {
        if (!reached.has(inner) && (isByName || !DATA.includes(key)))
          reached.set(inner, { base, isByName: !isByName && BY_NAME.includes(key) });
      }
    }
    return named;
  }
}

/** The address that references within a node start from. */
export function baseOf({ node, base }: Located): string {
  const address = isObject(node) ? idOf(node)?.split('#')[0] : undefined;
  return address ? join(base, address) : base;
}

/** Draft 4 calls it `id`. */
function idOf({ $id, id }: Fields): string | undefined {
  return [$id, id].find((given) => typeof given === 'string');
}

function join(base: string, address: string): string {
  try {
    return new URL(address, base).href;
  } catch {
    // Nothing is relative to a URN.
    return address;
  }
}

function follow(start: Located | undefined, pointer: string): Located | undefined {
  let found = start;
  for (const key of parsePointer(pointer.replace(/(%[\da-f]{2})+/gi, decodeURIComponent))) {
    if (!found || !isObject(found.node) || !hasOwn(found.node, key)) return undefined;
    found = { node: found.node[key], base: baseOf(found) };
  }
  return found;
}
