// Compiles each libs/*/assembly/index.ts and embeds it in a module, so that no library reads the file system.
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const libs = join(import.meta.dirname, '../libs');
const flags = ['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd'];

for (const library of readdirSync(libs)) {
  const baseDir = join(libs, library, 'assembly');
  if (!existsSync(join(baseDir, 'index.ts'))) continue;
  let binary;
  const { error, stderr } = await asc.main(['index.ts', '--baseDir', baseDir, '-o', 'out.wasm', ...flags], {
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  const target = join(libs, library, 'src/wasm.generated.ts');
  const text = `export const WASM_BASE64: string =\n  '${Buffer.from(binary).toString('base64')}';\n`;
  if (!existsSync(target) || readFileSync(target, 'utf8') !== text) writeFileSync(target, text);
}
