#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';

// On a large machine V8 lets the heap grow to four times what is live before it collects.
setFlagsFromString('--heap-growing-percent=50');
await import('../dist/main.js');
