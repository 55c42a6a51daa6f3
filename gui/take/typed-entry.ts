import { messageOf } from '../../util/text';
import type { Entry } from '../controls/fields';
import type { NoticePort } from '../ports';

/** Handles the text of a field. What `use` throws is shown for as long as that text is in the field. */
export function onEntry(notices: NoticePort, field: string, use: (text: string) => void): Entry {
  const onChange = (text: string): boolean => {
    try {
      use(text);
      return true;
    } catch (error) {
      notices.post(`field ${field}`, `${messageOf(error)}.`);
      return false;
    }
  };
  return { onChange, onWithdraw: () => notices.withdraw(`field ${field}`) };
}
