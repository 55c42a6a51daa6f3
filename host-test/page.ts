export function byId(id: string): HTMLInputElement {
  return document.getElementById(id) as HTMLInputElement;
}

export function report(status: string): void {
  byId('status').textContent = status;
}
