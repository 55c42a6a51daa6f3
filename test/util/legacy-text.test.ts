import { expect, it } from 'vitest';
import { decoderForNames } from '../../util/legacy-text';

// The bytes are Python's for each encoding.
it.each([
  ['Бас 低', 'utf-8', 'd091d0b0d18120e4bd8e'],
  ['Größe', 'cp1252', '4772f6df65'],
  ['Bob’s Café', 'cp1252', '426f62927320436166e9'],
  ['Für Élise – à deux', 'cp1252', '46fc7220c96c697365209620e02064657578'],
  ['Canção', 'cp1252', '43616ee7e36f'],
  ['É', 'cp1252', 'c9'],
  ['Бас', 'cp1251', 'c1e0f1'],
  ['Бас-гитара 2', 'cp1251', 'c1e0f12de3e8f2e0f0e02032'],
  ['ПЕСНЯ', 'cp1251', 'cfc5d1cddf'],
  ['Ёлка (bass)', 'cp1251', 'a8ebeae020286261737329'],
  ['Я иду', 'cp1251', 'df20e8e4f3'],
  ['練習曲', 'shift_jis', '97fb8f4b8bc8'],
  ['ベース', 'shift_jis', '8378815b8358'],
  ['低音 1', 'shift_jis', '92e189b92031'],
  ['曲', 'shift_jis', '8bc8'],
  ['ﾍﾞｰｽ', 'shift_jis', 'cddeb0bd'],
  ['さくら', 'shift_jis', '82b382ad82e7'],
  ['베이스', 'euc-kr', 'baa3c0ccbdba'],
  ['贝斯', 'gbk', 'b1b4cbb9'],
  ['练习曲', 'gbk', 'c1b7cfb0c7fa'],
])('reads %s in %s', (name, _, hex) => {
  const bytes = Buffer.from(hex, 'hex');
  expect(decoderForNames([bytes])(bytes)).toBe(name);
});

it('reads a name that is too short to tell as the others of its file', () => {
  const [short, long] = ['dff0', 'c3e8f2e0f0e0'].map((hex) => Buffer.from(hex, 'hex'));
  expect(decoderForNames([short, long])(short)).toBe('Яр');
});
