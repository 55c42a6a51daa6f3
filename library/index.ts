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
export type { TranscribeOptions } from '../processor/take/transcribe';
export type { Comparison, Difference } from '../score/compare';
export type { Format } from '../score/files/formats';
export type { WriteOptions } from '../score/files/write-options';
export { writeLearnedBass } from '../score/stored/learned-bass-file';
export type { ArrangeOptions, ImportOptions, Piece, ScoreFile, Transcription } from './notes';
export { arrange, compare, pieceFrom, readGuitarPro, readScore, transcribe, writeGuitarPro, writeScore } from './notes';
