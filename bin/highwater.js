#!/usr/bin/env node
import module from 'node:module';
import { bundleIsCurrent } from './bundle.js';
import './optimiser.cjs';

// From Node 22, compiled code is kept between starts.
module.enableCompileCache?.();
await import(bundleIsCurrent() ? '../dist/bundle/main.js' : '../dist/apps/cli/src/main.js');
