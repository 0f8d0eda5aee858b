// Prints the commands, flags and exports of the Highwater in a folder. It takes over that Highwater's own argument
// parser, so it runs in a process of its own.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const folder = process.argv[2];
const manifest = join(folder, 'package.json');
const { exports } = JSON.parse(readFileSync(manifest, 'utf8'));
const load = (file) => import(pathToFileURL(join(folder, file)).href);

function* commandsOf(command, above = 'command') {
  const name = `${above} ${command.name()}`;
  const mustHave = command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long);
  yield name;
  for (const [place, { required }] of command.registeredArguments.entries()) {
    yield `${name} argument ${place + 1}`;
    if (!required) yield `${name} argument ${place + 1} may be left out`;
  }
  for (const { long, short, required, argChoices = [] } of command.options)
    for (const flag of [long, short].filter(Boolean)) {
      yield `${name} ${flag}${required ? ' VALUE' : ''}`;
      if (!mustHave.includes(long)) yield `${name} ${flag} may be left out`;
      for (const choice of argChoices) yield `${name} ${flag} = ${choice}`;
    }
  for (const below of command.commands) yield* commandsOf(below, name);
}

function typeNames() {
  const ts = createRequire(import.meta.url)('typescript');
  const entry = join(folder, exports['.'].types);
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
}

const lines = [
  ...Object.keys(exports).map((path) => `entry ${path}`),
  ...Object.entries(await load(exports['.'].default)).map(([name, item]) => `export ${name}: ${typeof item}`),
  ...typeNames().map(({ name }) => `declaration ${name}`),
];
createRequire(manifest)('commander').Command.prototype.parseAsync = async function () {
  console.log(JSON.stringify([...lines, ...commandsOf(this)]));
};
// Not the bundle, which has its own copy of the parser.
await load('dist/apps/cli/src/main.js');
