// The Take view is half of the GUI's code, and playing live needs none of it.
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { messageOf } from '../../util/text';
import type { Ports } from '../ports';
import type { TakeView } from './take-view';

const loaded = signal<typeof TakeView | undefined>(undefined);

export function LazyTakeView({ ports, isVisible }: { ports: Ports; isVisible: boolean }): JSX.Element | null {
  useEffect(() => {
    import('./take-view').then(
      (module) => (loaded.value = module.TakeView),
      (error: unknown) =>
        ports.notices.post('file', `The Take view cannot be loaded. Is Lowdown’s server off? ${messageOf(error)}.`),
    );
  }, []);
  const View = loaded.value;
  return View ? <View ports={ports} isVisible={isVisible} /> : null;
}
