// With this loaded, a component is drawn again whenever a signal that it has read changes.
import '@preact/signals';
import { render } from 'preact';
import { App } from './app';
import controlStyles from './controls/controls.css';
import frameStyles from './frame.css';
import liveStyles from './live/live.css';
import type { Ports } from './ports';
import synthStyles from './synth/synth.css';
import takeStyles from './take/take.css';
import { COLOURS } from './theme';

/** The GUI lives in a shadow root of its own, so that no style gets in or out. */
export function mountGui(ports: Ports): { element: HTMLElement; unmount: () => void } {
  const element = document.createElement('div');
  const root = element.attachShadow({ mode: 'open' });
  const sheet = new CSSStyleSheet();
  const palette = Object.entries(COLOURS).map(([name, colour]) => `--${name}:${colour};`);
  sheet.replaceSync(`.app{${palette.join('')}}${frameStyles}${controlStyles}${liveStyles}${takeStyles}${synthStyles}`);
  root.adoptedStyleSheets = [sheet];
  // Some hosts measure a GUI once, so it must have its size before anything is drawn. It is less only in a narrow window.
  element.style.cssText = 'position:relative;width:100%;height:100%;min-width:min(850px,100vw - 36px);min-height:400px';
  render(<App ports={ports} />, root);
  return { element, unmount: () => render(null, root) };
}
