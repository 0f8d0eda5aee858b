// Embeds the text of each products/*.yaml in a module, so that no library reads the file system.
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const folder = join(import.meta.dirname, '../products');
const texts = readdirSync(folder)
  .filter((file) => file.endsWith('.yaml'))
  .sort()
  // A product is hashed, so its text must not depend on how git ends lines.
  .map((file) => [
    basename(file, '.yaml'),
    readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n'),
  ]);

const target = join(import.meta.dirname, '../libs/product/src/shipped.generated.ts');
const text = `export const SHIPPED_TEXTS: Record<string, string> = ${JSON.stringify(Object.fromEntries(texts), null, 2)};\n`;
if (!existsSync(target) || readFileSync(target, 'utf8') !== text) writeFileSync(target, text);
