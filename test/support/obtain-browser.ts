import { obtainChromium } from '../../tools/browser/chromium';

export function setup() {
  obtainChromium();
}
