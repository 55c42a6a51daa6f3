// What hosts are told of the plugin. The build writes it to descriptor.json.
import type { WamDescriptor } from '@webaudiomodules/api';
import { MODULE_ID } from '../music/parameters';
import { description, version } from '../package.json';

export const DESCRIPTOR: WamDescriptor = {
  identifier: MODULE_ID,
  name: 'Lowdown',
  vendor: 'Lowdown',
  description,
  version,
  apiVersion: '2.0.0',
  thumbnail: 'thumbnail.svg',
  keywords: ['bass', 'midi', 'audio to midi', 'pitch', 'transcription', 'effect'],
  isInstrument: false,
  website: '',
  hasAudioInput: true,
  hasAudioOutput: true,
  hasMidiInput: true,
  hasMidiOutput: true,
  hasAutomationInput: true,
  hasAutomationOutput: false,
  hasMpeInput: true,
  hasMpeOutput: true,
  hasOscInput: true,
  hasOscOutput: true,
  hasSysexInput: true,
  hasSysexOutput: true,
};
