// One test file for the folder, since loading the package takes longer than most of its parts.

import './published.js';
import './scattering.js';
import './beams.js';
import './differences.js';
import './bad-input.js';
import './commands.js';
