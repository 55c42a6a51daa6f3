// The slot for another maker's synth: the choice of it, its level, and its own GUI.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../util/text';
import { Control } from '../controls/control';
import { Select, TextField } from '../controls/fields';
import { useSize } from '../hooks';
import type { Ports } from '../ports';
import { LoadButton } from './load-button';

/** Smaller than this, a GUI cannot be used, and scrolls instead. */
const SMALLEST_SCALE = 0.5;

function SynthGui({ ports: { synth } }: { ports: Ports }): JSX.Element {
  const [frame, holder] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const [room, size] = [useSize(frame), useSize(holder)];
  const [remark, setRemark] = useState('');
  useLayoutEffect(() => {
    // A shadow root of its own keeps Lowdown's styles out of it. Some GUIs need an element for a parent.
    const root = holder.current?.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'));
    const created = synth.createGui();
    created
      .then((gui) => (gui ? root?.append(gui.element) : setRemark('This synth has no GUI.')))
      .catch((error: unknown) => setRemark(`The synth plays, but its GUI cannot be shown: ${messageOf(error)}.`));
    return () => void created.then((gui) => gui?.destroy()).catch(() => undefined);
  }, [synth, holder]);
  const fit = Math.min(1, room.width / size.width || 1, room.height / size.height || 1);
  const scale = Math.max(SMALLEST_SCALE, fit);
  return (
    <div class="guest-frame" ref={frame}>
      <div class="guest-fit" style={{ width: `${scale * size.width}px`, height: `${scale * size.height}px` }}>
        <div class="guest" ref={holder} style={{ scale: String(scale) }} />
      </div>
      {remark && <p class="hint">{remark}</p>}
    </div>
  );
}

export function WamSynthPage({ ports }: { ports: Ports }): JSX.Element {
  const { synth, live } = ports;
  const { status, url, name, choices, isListing, candidate } = synth.state.value;
  useLayoutEffect(() => void (choices.length === 0 && synth.list()), [synth]);
  const others = choices.filter((choice) => choice.url !== url).map((choice) => [choice.url, choice.name] as const);
  const isTrying = candidate?.problem === '';
  const choose = (next: string): void => void (next.trim() === '' ? synth.remove() : synth.choose(next.trim()));
  return (
    <div class="wam-page">
      <div class="synth-side">
        <Select
          label={isTrying ? 'Synth (loading…)' : isListing ? 'Synth (looking for more…)' : 'Synth to play'}
          help="The synths of your plugin library, and those that you have used. Choosing one runs its code."
          value={url}
          choices={[['', 'Built-in'], ...(url ? [[url, name || url] as const] : []), ...others]}
          confirmLabel="Load"
          onChange={choose}
        />
        <TextField
          label="URL"
          help="The index.js of any WAM synth, or the JSON of a plugin library to list. Use only code that you trust."
          placeholder="https://…/index.js"
          value={candidate?.url ?? url}
          onChange={(next) => (candidate && next.trim() === '' ? synth.withdraw() : choose(next))}
        />
        <div class="row">
          <Control live={live} id="dryLevel" />
          <Control live={live} id="dryHighPass" caption="High-pass" />
          <Control live={live} id="synthLevel" caption="Synth" />
          <Control live={live} id="transpose" />
        </div>
        {url && status !== 'blocked' && (
          <button
            title="Stop this synth, and ask again before any project runs it."
            onClick={() => void synth.forget()}
          >
            Stop trusting it
          </button>
        )}
      </div>
      <div class="screen">
        {status === 'ready' ? (
          <SynthGui key={url} ports={ports} />
        ) : (
          <p class="hint">
            <b>{status === 'loading' || isTrying ? 'Loading the synth…' : 'The built-in synth is in use.'}</b>
            {status === 'empty' &&
              'Choose a WAM synth, or paste its URL, to play it from the bass. It is saved and exported with the project.'}
            {status === 'blocked' && `The project’s synth, from ${url}, waits for your permission.`}
            <LoadButton synth={synth} label={status === 'blocked' ? 'Trust and load it' : 'Load it again'} />
          </p>
        )}
      </div>
    </div>
  );
}
