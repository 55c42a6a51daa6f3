// All that the plugin needs of the score formats. It is loaded with the first take or file, since playing live needs none.
export { FORMATS } from '../../score/files/formats';
export { pieceFrom, summaryOfWarnings } from '../../score/files/imported';
export { isJson, savedFingerprints } from '../../score/files/json/reader';
export { isScore, missingFrom, readAnyScore, SCORE_HEAD, writeAnyScore, writeScore } from '../../score/files/scores';
