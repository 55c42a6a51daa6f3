const OWN_TYPE = 'application/x-lowdown-export';

/** An export that is let go over the plugin must not replace the take that it came from. */
export function isOwnDrag({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes(OWN_TYPE) ?? false;
}

export function beginDrag(event: DragEvent, format: string): void {
  // A host that lets plugins be reordered would take this for a drag of the plugin.
  event.stopPropagation();
  event.dataTransfer?.setData(OWN_TYPE, format);
}
