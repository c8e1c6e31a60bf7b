import { InputError } from '../../equations/input-error.js';
import type { FamilyPlanner } from './route.js';

export const stencilFamily: FamilyPlanner = {
  planEnd: (given) => given,
  route({ problem }) {
    throw new InputError('scheme', problem.scheme, 'it is not available.');
  },
};
