import { direct } from './direct.js';

export const interfaceMethods = { direct };
