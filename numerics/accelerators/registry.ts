import { addScaled } from '../vectors.js';
import type { Accelerator } from './accelerator.js';
import { aitken } from './aitken.js';
import { anderson } from './anderson.js';
import { bicgstab } from './bicgstab.js';
import { gmres } from './gmres.js';

/** x ← Φ(x). */
const none: Accelerator = {
  isKrylov: false,
  endsWithUpdate: true,
  vectors: () => 0,
  start: () => (x, residual) => void addScaled(x, 1, residual),
};

export const accelerators = { none, gmres, bicgstab, anderson, aitken };
