// One test file for the folder, since loading the package takes longer than most of its parts.

import './published.js';
import './observables.js';
import './decomposition.js';
import './transport.js';
import './bad-input.js';
