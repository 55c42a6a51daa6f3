import type { Clip } from '../../music/clip';
import { SIGN_RATE } from '../../music/fingerprint';
import { ALL_NOTES_OFF, CONTROL_CHANGE, type MidiSink, NOTE_ON } from '../../music/midi';
import type { Settings } from '../../music/parameters';
import { NO_PITCH } from '../../music/pitch';
import type { Hertz, Seconds } from '../../music/units';
import { ANALYSIS_RATE } from '../dsp/analysis-rate';
import { Decimator, type HopSink } from '../dsp/decimator';
import type { InputLevel } from '../dsp/input-level';
import { Locator } from '../follow/locator';
import type { SignIndex } from '../follow/sign-index';
import { BlockPlayer } from './block-player';
import { Handover } from './handover';
import type { Following, Report, Reporter } from './messages';
import { LONGEST_SLICE, type Tracker } from './tracker';

/** While the take plays, the GUI is told its place this often, and works out the rest. */
const REPORT_INTERVAL: Seconds = 0.25;
/** The take's note replaces another that the tracker has sent for it, if more of it is left than has passed, or than this. */
const WORTH_CORRECTING: Seconds = 0.25;
/** A loop is taken a little early, and the end of the note before its start must not sound. */
const SHORTEST_CHASED: Seconds = 0.05;
/** An attack this much before a break may still be the new audio's, since neither time is exact. */
const BREAK_TOLERANCE: Seconds = 0.02;

/** Chooses who plays: the edited take, in step with the input, while that is the take's own audio, and else the live tracker. */
export class Follower implements HopSink {
  /** Whether the take has the turn. */
  isFollowing = false;
  /** For the note-on that the take is sending: how long after its attack in the input it is due. */
  latency: Seconds = 0.5;
  readonly player: BlockPlayer;
  private readonly locator = new Locator();
  private readonly handover = new Handover();
  private readonly decimator: Decimator;
  private readonly filtered = new Float32Array(LONGEST_SLICE);
  private readonly following: Following = { isFollowing: false, position: 0.5, speed: 0.5, time: 0.5 };
  private readonly report: Report = { kind: 'following', following: this.following };
  private reportedAt: Seconds = 0.5;
  private clip: Clip | undefined;
  private index: SignIndex | undefined;
  private isOn = false;
  /** The frames that have been heard, and how many of them the last hop had. */
  private frames = 0;
  private located = 0;
  /** The locator's count of jumps when the player last sought, with one more if it has gone ahead to a loop's start. */
  private jumps = 0;
  /** The tracker's last note-on, whether it was passed on or not. */
  private readonly liveNote = { status: 0, velocity: 0, attackAt: 0.5 };

  constructor(
    private readonly rate: Hertz,
    private readonly settings: Settings,
    private readonly sinks: { readonly live: MidiSink; readonly take: MidiSink },
    private readonly tracker: Tracker,
    private readonly level: InputLevel,
    private readonly clock: { readonly blockTime: Seconds },
    private readonly reporter: Reporter,
  ) {
    this.decimator = new Decimator(rate);
    const fromTake: MidiSink = { send: (status, first, second) => this.sendTake(status, first, second) };
    this.player = new BlockPlayer(rate, settings, fromTake, SHORTEST_CHASED);
    this.player.isTransposed = true;
  }

  /** The time for which the take begins no note. */
  get rest(): Seconds {
    return this.isFollowing ? this.player.rest : Infinity;
  }

  configure(): void {
    this.player.configure();
    if (this.isOn !== (this.settings.follow === 1 && this.index !== undefined)) this.setIndex(this.index);
  }

  setIndex(index: SignIndex | undefined): void {
    this.index = index;
    this.isOn = this.settings.follow === 1 && index !== undefined;
    this.locator.setTake(this.isOn ? index : undefined);
  }

  /** The clip is in the take's seconds. */
  setClip(clip: Clip | undefined): void {
    this.clip = clip;
    this.player.expectEdit();
  }

  /** Ends the take's notes. It goes on with the next one. */
  release(): void {
    this.handover.releaseLeftovers();
    this.player.release();
  }

  /** Takes in a slice, whose level has been measured. */
  listen(mono: Float32Array, length: number): void {
    if (this.isOn) {
      this.filtered.set(mono);
      this.decimator.process(this.filtered, length, this);
    }
    this.frames += length;
    this.handover.now = this.frames / this.rate;
  }

  processHop(hop: Float32Array, used: number): void {
    this.locator.update(hop, this.level);
    this.located = this.frames + used;
  }

  /**
   * Plays from the slice that was just heard to a block after it, so that a receiver that renders before Lowdown has
   * each message in time. Without `mayPlay`, something else is playing the take.
   */
  play(start: number, end: number, blockLength: number, mayPlay: boolean): void {
    const { clip, locator, player } = this;
    const isFollowing = mayPlay && clip !== undefined && locator.state !== 'searching';
    player.start = start;
    player.end = end + blockLength;
    if (isFollowing !== this.isFollowing) this.changeTurn();
    if (isFollowing) this.playTake(clip, end);
    player.start = player.end = 0;
    this.handover.update();
  }

  /** The tracker sends here, whoever has the turn. */
  sendLive(status: number, first: number, second: number): void {
    const { handover, liveNote } = this;
    if ((status & 0xf0) === NOTE_ON) {
      handover.age = this.tracker.latency;
      liveNote.status = status;
      liveNote.velocity = second;
      liveNote.attackAt = handover.now - handover.age;
    }
    const isPanic = (status & 0xf0) === CONTROL_CHANGE && first === ALL_NOTES_OFF;
    if (!this.isFollowing || isPanic) handover.send(this.sinks.live, status, first, second);
  }

  private changeTurn(): void {
    const { handover, player, liveNote } = this;
    const { channel } = this.tracker;
    const { input, brokeAt } = this.locator;
    // The bass's last bend or level would detune or mute the take, and the tracker must send its own afresh.
    channel.resetControllers();
    channel.forgetReceiver();
    player.forgetReceiver();
    handover.change();
    player.release();
    player.pending = 'seek';
    this.isFollowing = !this.isFollowing;
    if (this.isFollowing) return;
    this.tell();
    if (input.hasStopped) return handover.releaseLeftovers();
    handover.age = handover.now - liveNote.attackAt;
    const isNew = handover.age < (input.now - brokeAt) / ANALYSIS_RATE + BREAK_TOLERANCE;
    if (channel.note !== NO_PITCH && (isNew || handover.isLeftOver(channel.note)))
      handover.send(this.sinks.live, liveNote.status, channel.note, liveNote.velocity);
  }

  private playTake(clip: Clip, end: number): void {
    const { locator, player, handover } = this;
    const { loop, speed } = locator;
    const sinceLocated = (this.frames - (end - player.start) - this.located) / this.rate;
    const from = locator.position / ANALYSIS_RATE + speed * (sinceLocated - this.settings.followOffset / 1000);
    player.unitsPerFrame = speed / this.rate;
    const until = from + (player.end - player.start) * player.unitsPerFrame;
    // After one jump, the notes wait to see whether it comes again. After two, it is a loop.
    const isAtJump = loop.isDueAt(Math.round(until * ANALYSIS_RATE));
    const hasJumped = (locator.hasJumpedAhead = isAtJump && loop.passes > 1);
    player.from = hasJumped ? from - loop.length / ANALYSIS_RATE : from;
    const jumps = locator.jumps + Number(hasJumped);
    if (jumps !== this.jumps && player.pending !== 'seek') {
      handover.change();
      player.pending = 'seek';
    }
    this.jumps = jumps;
    if (locator.isSoundMissing) player.release();
    if (locator.isInDoubt || (isAtJump && !hasJumped)) return player.hold(clip);
    if (player.pending === 'seek' || handover.now > this.reportedAt + REPORT_INTERVAL) this.tell();
    player.play(clip);
  }

  private sendTake(status: number, key: number, second: number): void {
    const { handover, player } = this;
    if ((status & 0xf0) === NOTE_ON) {
      const age = Math.max(0, player.from - player.struck.onset);
      const left = player.struck.offset - player.from;
      if (left < Math.min(age, WORTH_CORRECTING) && !handover.isLeftOver(key) && handover.hasLeftovers)
        return handover.keepLeftovers(left);
      handover.age = age;
      this.latency = age + this.settings.followOffset / 1000;
    }
    handover.send(this.sinks.take, status, key, second);
  }

  private tell(): void {
    const { following, locator, player } = this;
    // The place is kept past the take's end, since a loop may reach beyond it.
    const isPastEnd = player.from * SIGN_RATE > (this.index?.count ?? 0) && player.nextPosition === Infinity;
    following.isFollowing = this.isFollowing && !isPastEnd;
    following.position = player.from + this.settings.followOffset / 1000;
    following.speed = locator.speed;
    following.time = this.clock.blockTime + player.start / this.rate;
    this.reporter.postMessage(this.report);
    this.reportedAt = this.handover.now;
  }
}
