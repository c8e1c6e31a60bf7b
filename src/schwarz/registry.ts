import { classical } from './classical.js';
import { direct } from './direct.js';
import { dirichletNeumann } from './dirichlet-neumann.js';
import { interfaceMatrix } from './interface-matrix.js';
import { neumannNeumann } from './neumann-neumann.js';
import { preconditioned } from './preconditioned.js';

export const interfaceMethods = {
  classical,
  'interface-matrix': interfaceMatrix,
  direct,
  preconditioned,
  'dirichlet-neumann': dirichletNeumann,
  'neumann-neumann': neumannNeumann,
};
