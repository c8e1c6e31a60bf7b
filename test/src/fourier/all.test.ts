// One test file for the folder, since loading the package takes longer than most of its parts.

import './published.js';
import './plane-wave.js';
import './accuracy.js';
import './layers.js';
import './bad-input.js';
