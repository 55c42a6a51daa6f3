// Lowdown as a library, for Node and for browsers. All that is exported here is public; docs/library.md describes it.
export type { EstimatorName, Instrument, InstrumentName } from '../music/instrument';
export { INSTRUMENTS } from '../music/instrument';
export type { LearnedBass, TrackingFigures } from '../music/learned-bass';
export type { Note } from '../music/note';
export type { Technique } from '../music/techniques';
export { readProfile, writeProfile } from '../music/profile';
export { readAudio, type ReadOptions } from '../processor/audio-files/read-audio';
export { type BassLearning, learnBass, type LearnBassOptions } from '../processor/fine-tuning/learn-bass';
export { fitProfile as learn, type LearnOptions } from '../processor/profile-fitting/fit-profile';
export { type Take, takeFrom } from '../processor/take/take';
export { transcribe, type TranscribeOptions, type Transcription } from '../processor/take/transcribe';
export { compare, type Comparison, type Difference } from '../score/compare';
export { type Format, readScore, writeScore } from '../score/files/formats';
export { readGuitarPro, writeGuitarPro } from '../score/files/guitar-pro';
export { type ImportOptions, pieceFrom, type ScoreFile } from '../score/files/imported';
export { writeLearnedBass } from '../score/files/learned-bass-file';
export type { WriteOptions } from '../score/files/midi-writer';
export { arrange, type ArrangeOptions, type Piece } from '../score/piece';
