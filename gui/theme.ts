// The colours, for the style sheet and for what is drawn on canvases.
export const COLOURS = {
  ground: '#14161b',
  panel: '#1d2028',
  well: '#0e1014',
  shade: '#13161c',
  raised: '#2a2e39',
  line: '#363b49',
  text: '#eef1f6',
  muted: '#a2aabb',
  accent: '#ffb03a',
  note: '#4fd8c4',
  /** It must show on the roll and on paper. */
  doubt: '#c85fe0',
  salience: '#5b82e8',
  alarm: '#ff6b6b',
  paper: '#fbf8f1',
} as const;

export const CANVAS_FONT = '10px Inter, system-ui, sans-serif';
