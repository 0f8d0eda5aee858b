import { againstRelease } from './against-release.js';

export default againstRelease('quarter');
