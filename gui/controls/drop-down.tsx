// What opens a menu or a small panel: a button, or a right click.
import type { ComponentChildren, JSX, TargetedMouseEvent } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { type Anchor, useDismissal } from './floating';
import { Menu, type Sections } from './menu';

interface DropDownProps {
  readonly label: string;
  readonly help: string;
  /** Shown after the label, for a choice within that is not the usual one. */
  readonly note?: string;
  readonly isDisabled?: boolean;
  readonly children: (anchor: Anchor, close: () => void) => ComponentChildren;
}

function Dismissal({ of, onClose }: { of: Parameters<typeof useDismissal>[0]; onClose: () => void }): null {
  useDismissal(of, onClose);
  return null;
}

export function DropDown({ label, help, note, isDisabled, children }: DropDownProps): JSX.Element {
  const [whole, button] = [useRef<HTMLDivElement>(null), useRef<HTMLButtonElement>(null)];
  const [opened, setOpened] = useState<{ anchor: Anchor; isByKeys: boolean } | undefined>(undefined);
  // Whoever came by the keyboard goes on from the button. After a click, the keys are the host's again.
  const close = (): void => {
    if (opened?.isByKeys && whole.current?.matches(':focus-within')) button.current?.focus();
    setOpened(undefined);
  };
  const toggle = ({ currentTarget, detail }: TargetedMouseEvent<HTMLElement>): void =>
    setOpened(opened ? undefined : { anchor: currentTarget.getBoundingClientRect(), isByKeys: detail === 0 });
  return (
    <div class="drop-down" ref={whole}>
      <button
        ref={button}
        class="opener"
        title={help}
        disabled={isDisabled}
        aria-label={label}
        aria-haspopup="true"
        aria-expanded={opened !== undefined}
        onClick={toggle}
      >
        {label}
        {note && <b> {note}</b>}
      </button>
      {opened && <Dismissal of={whole} onClose={close} />}
      {opened && children(opened.anchor, close)}
    </div>
  );
}

/** `sections` is called only while it is open. */
export function MenuButton({
  sections,
  onChosen,
  ...button
}: Omit<DropDownProps, 'children'> & { sections: () => Sections; onChosen?: () => void }): JSX.Element {
  return (
    <DropDown {...button}>
      {(anchor, close) => (
        <Menu
          label={button.label}
          sections={sections()}
          anchor={anchor}
          onChosen={() => void [close(), onChosen?.()]}
        />
      )}
    </DropDown>
  );
}

/** `onClose` is told whether the focus should go back to where the menu was called from. */
export function ContextMenu({
  onClose,
  ...menu
}: {
  label: string;
  sections: Sections;
  anchor: Anchor;
  onClose: (returnsFocus: boolean) => void;
}): JSX.Element {
  const whole = useRef<HTMLDivElement>(null);
  useDismissal(whole, onClose);
  return (
    <div class="drop-down" ref={whole} onContextMenu={(event) => event.preventDefault()}>
      <Menu {...menu} onChosen={() => onClose(true)} />
    </div>
  );
}
