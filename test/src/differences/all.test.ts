// One test file for the folder, since loading the package takes longer than most of its parts.

import './published.js';
import './schemes.js';
import './limits.js';
