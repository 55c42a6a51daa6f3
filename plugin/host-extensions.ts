// What some hosts offer beyond the WAM API, as the `wam-extensions` package defines it.

export interface Asset {
  readonly uri: string;
  readonly name: string;
  readonly content?: Blob;
}

interface AssetExtension {
  register?(pluginId: string, delegate?: { fetchAssetList(): Asset[] }): void;
  loadAsset?(pluginId: string, uri: string): Promise<Asset | undefined>;
  saveAsset?(pluginId: string, type: 'AUDIO', content: Blob, name?: string): Promise<Asset | undefined>;
  /** Lets the user choose among the host's files. `load` is given nothing if they cancel. */
  pickAsset?(pluginId: string, type: 'AUDIO', load: (asset: Asset | undefined) => Promise<void>): void;
}

interface RecordingExtension {
  /** The host then arms and disarms the plugin along with its track. */
  register?(pluginId: string, delegate: { armRecording(isArmed: boolean): void }): void;
  deregister?(pluginId: string): void;
}

interface Extensions {
  readonly assets?: AssetExtension;
  readonly recording?: RecordingExtension;
}

export function hostExtensions(): Extensions {
  return (globalThis as { WAMExtensions?: Extensions }).WAMExtensions ?? {};
}

export async function loadFromHost(pluginId: string, uri: string): Promise<Blob | undefined> {
  return (await hostExtensions().assets?.loadAsset?.(pluginId, uri))?.content;
}
