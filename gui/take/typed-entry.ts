import { messageOf } from '../../util/text';
import type { NoticePort } from '../ports';

/** Handles the text of a field. What `use` throws is shown until that field is next given text that it takes. */
export function onEntry(notices: NoticePort, field: string, use: (text: string) => void): (text: string) => void {
  return (text) => {
    try {
      use(text);
      notices.withdraw(`field ${field}`);
    } catch (error) {
      notices.post(`field ${field}`, `${messageOf(error)}.`);
    }
  };
}
