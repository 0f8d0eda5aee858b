#!/usr/bin/env node
import module from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { bundleIsCurrent } from './bundle.js';

// From Node 22, compiled code is kept between starts.
module.enableCompileCache?.();
// Node 20 has only its costly optimiser, and spends a sixth of a short run on functions that are soon finished with.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=500000');
await import(bundleIsCurrent() ? '../dist/bundle/main.js' : '../dist/apps/cli/src/main.js');
