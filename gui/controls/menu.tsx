// A menu with submenus, for the pointer and the arrow keys.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { modulo } from '../../util/math';
import { type Anchor, Floating } from './floating';

export interface MenuItem {
  readonly label: string;
  /** The keys that do the same. */
  readonly keys?: string;
  readonly isDisabled?: boolean;
  readonly isChecked?: boolean;
  /** It has one of these. */
  readonly run?: () => void;
  readonly submenu?: Sections;
}

/** A rule is drawn between them. */
export type Sections = readonly (readonly MenuItem[])[];

interface MenuProps {
  readonly label: string;
  readonly sections: Sections;
  readonly anchor: Anchor;
  /** Called before the chosen item is run. */
  readonly onChosen: () => void;
  /** A submenu gives the focus back. One that the pointer has only passed over does not take it. */
  readonly onBack?: () => void;
  readonly takesFocus?: boolean;
}

interface Opened {
  readonly item: MenuItem;
  readonly row: HTMLElement;
  readonly takesFocus: boolean;
}

function rowsOf(menu: HTMLElement | null): HTMLElement[] {
  return [...(menu?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
}

export function Menu({ label, sections, anchor, onChosen, onBack, takesFocus = true }: MenuProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const [opened, setOpened] = useState<Opened | undefined>(undefined);
  useLayoutEffect(() => void (takesFocus && rowsOf(frame.current).at(0)?.focus({ preventScroll: true })), [takesFocus]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const [rows, row] = [rowsOf(frame.current), event.target as HTMLElement];
    const index = rows.indexOf(row);
    const goTo = (wanted: number): void => {
      setOpened(undefined);
      rows.at(modulo(wanted, rows.length))?.focus();
    };
    const moves: Partial<Record<string, () => void>> = {
      ArrowDown: () => goTo(index + 1),
      ArrowUp: () => goTo(Math.max(0, index) - 1),
      Home: () => goTo(0),
      End: () => goTo(-1),
      ArrowRight: () => row.hasAttribute('aria-haspopup') && row.click(),
      ArrowLeft: () => onBack?.(),
    };
    if (event.key !== 'Tab') event.stopPropagation();
    if (moves[event.key]) event.preventDefault();
    moves[event.key]?.();
  };
  const choose = (item: MenuItem, row: HTMLElement): void => {
    if (item.submenu) return setOpened({ item, row, takesFocus: true });
    onChosen();
    item.run?.();
  };
  const passOver = (item: MenuItem, row: HTMLButtonElement): void => {
    if (row.disabled || item.label === opened?.item.label) return;
    row.focus({ preventScroll: true });
    setOpened(item.submenu && { item, row, takesFocus: false });
  };
  const comeBack = (): void => {
    opened?.row.focus();
    setOpened(undefined);
  };

  return (
    <>
      <Floating
        frame={frame}
        role="menu"
        label={label}
        anchor={anchor}
        side={onBack ? 'right' : 'below'}
        onKeyDown={onKeyDown}
      >
        {sections.map((items, i) => (
          <div key={i} role="group">
            {items.map((item) => (
              <button
                key={item.label}
                role={item.isChecked === undefined ? 'menuitem' : 'menuitemcheckbox'}
                tabIndex={-1}
                disabled={item.isDisabled}
                aria-label={item.label}
                aria-checked={item.isChecked}
                aria-haspopup={item.submenu && 'menu'}
                aria-expanded={item.submenu && item.label === opened?.item.label}
                onPointerMove={({ currentTarget }) => passOver(item, currentTarget)}
                onClick={({ currentTarget }) => choose(item, currentTarget)}
              >
                {item.label}
                <kbd>{item.submenu ? '›' : item.keys}</kbd>
              </button>
            ))}
          </div>
        ))}
      </Floating>
      {opened?.item.submenu && (
        <Menu
          key={opened.item.label}
          label={opened.item.label}
          sections={opened.item.submenu}
          anchor={opened.row.getBoundingClientRect()}
          takesFocus={opened.takesFocus}
          onChosen={onChosen}
          onBack={comeBack}
        />
      )}
    </>
  );
}
