import sax from 'sax';
import { InputError } from '#errors';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names arrive without their namespace prefix. */
export interface XmlHandlers {
  open?(name: string, attributes: Attributes, line: number): void;
  /** `text` is what stood between the last tag and this closing one. */
  close?(name: string, text: string): void;
}

const LONGEST_TEXT = 1 << 20;
const DEEPEST = 64;

const local = (name: string): string => name.slice(name.indexOf(':') + 1);

/** A strict streaming parser. It expands no entities of the document's own and fetches nothing. */
export function xmlParser(file: string, handlers: XmlHandlers): { write(text: string): void; close(): void } {
  const parser = sax.parser(true);
  let text = '';
  let depth = 0;
  const refuse = (reason: string): never => {
    throw new InputError({ file, row: parser.line + 1, cause: `the XML is damaged: ${reason}` });
  };
  parser.onerror = (error) => refuse(error.message.split('\n')[0].toLowerCase());
  parser.ontext = parser.oncdata = (more) => {
    text += more;
    if (text.length > LONGEST_TEXT) refuse('an element holds too much text');
  };
  parser.onopentag = ({ name, attributes }) => {
    if (++depth > DEEPEST) refuse('its elements are nested too deeply');
    text = '';
    handlers.open?.(local(name), attributes as Attributes, parser.line + 1);
  };
  parser.onclosetag = (name) => {
    depth--;
    handlers.close?.(local(name), text);
    text = '';
  };
  return parser;
}
