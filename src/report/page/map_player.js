// Runs a map for two machines, with the moves of src/algorithm/map_algorithm.cpp and src/check/map_referee.cpp.
// The program has put the map's frame and its safe levels into the page, as the `board`.
/* global Exact, ZERO, sum */
/* exported MapPlayer */

const NO_PAIR = -1; // the levels are safe

class MapPlayer {
  constructor(file, { speeds, ratio }, board) {
    Object.assign(this, { file, speeds, ratio, board, twins: speeds[0].compare(speeds[1]) === 0, pairsAt: new Map() });
    file.pairs.forEach(([levels], pair) => this.pairsAt.set(levels, [pair, ...(this.pairsAt.get(levels) || [])]));
    this.rooms = new Map();
    const scale = board.rescales ? null : Exact.of(file.grid);
    this.start = { pair: 0, scale, loads: [ZERO, ZERO], levels: [0, 0], machineAt: [0, 1] };
  }

  /** Returns {machine, rule, next, range, isOtherCovered()}, or null for a job that breaks the promise. */
  place(at, size) {
    const { board } = this;
    let { pair, loads, levels } = at;
    let scale = at.scale || Exact.of(board.least_volume + 1).over(size);
    const two = Exact.of(2);
    let undoubled = ZERO; // the largest size for which the unit would have stayed smaller
    while (board.rescales && size.times(scale).ceil() > board.most_volume - this.volume(levels) + 1) {
      const old = pair;
      undoubled = Exact.of(board.most_volume - this.volume(levels) + 1).over(scale);
      levels = levels.map((level) => Math.ceil(level / 2));
      pair = this.findPair(levels, (room) => {
        const before = room.map((x) => 2 * x + 1);
        return before.every((x, i) => x <= board.capacity[i]) && this.rulesOut(old, before);
      });
      if (pair === null) return null;
      [scale, loads] = [scale.over(two), loads.map((load) => load.over(two))];
    }
    const bucket = Number(size.times(scale).ceil()) - 1;
    const move = this.move(pair, levels, bucket);
    if (!move) return null;

    const machine = at.machineAt[move.slot];
    const next = { scale, loads: loads.map((load, i) => (i === machine ? load.plus(size.times(scale)) : load)) };
    const levelOn = (i) => Number(loads[i].plus(size.times(scale)).ceil());
    const level = levelOn(machine);
    if (level > board.limit[move.slot]) return null;
    next.pair = level > levels[move.slot] + bucket ? move.high : move.low;
    const raised = this.withEntry(levels, move.slot, level);
    next.levels = this.sorted(raised);
    next.machineAt = next.levels[0] === raised[0] ? at.machineAt : [...at.machineAt].reverse();

    const [from, to] = [bucket, bucket + 1].map((units) => Exact.of(units).over(scale));
    return {
      machine,
      next,
      rule: `${pair === NO_PAIR ? "safe levels" : `pair ${pair}`}, class ${bucket}`,
      range: at.scale ? { from: from.max(undoubled), to, withTo: true } : {}, // the first job only sets the unit
      isOtherCovered: () => this.afterLanding(pair, levels, 1 - move.slot, bucket, levelOn(1 - machine)) !== null,
    };
  }

  /** Where the sizes up to a legal size go, largest first, if the unit is fixed: {from, to, withTo, machine}. */
  *ranges({ pair, levels, scale, machineAt }, largest) {
    for (let bucket = Number(largest.times(scale).ceil()) - 1, to = largest; bucket >= 0; bucket--) {
      const from = Exact.of(bucket).over(scale);
      yield { from, to, withTo: true, machine: machineAt[this.move(pair, levels, bucket).slot] };
      to = from;
    }
  }

  /** In sizes: the unit, the levels, and the rooms that the jobs do not fit. */
  memory({ pair, loads, scale }) {
    const inSizes = (units) => Exact.of(units).over(scale);
    const rooms = this.roomsOf(pair).map((room) => room.map((units) => inSizes(units + 1)));
    return { unit: inSizes(1), loads: loads.map((load) => inSizes(load.ceil())), rooms };
  }

  volume(levels) {
    return Math.max(levels[0] - 1, 0) + Math.max(levels[1] - 1, 0);
  }

  withEntry(vector, i, value) {
    return vector.map((x, k) => (k === i ? value : x));
  }

  sorted(vector) {
    return this.twins && vector[0] < vector[1] ? [vector[1], vector[0]] : vector;
  }

  roomsOf(pair) {
    if (!this.rooms.has(pair)) {
      const text = pair === NO_PAIR ? "" : this.file.pairs[pair][1];
      this.rooms.set(pair, text ? text.split(",").map((room) => room.trim().split(" ").map(Number)) : []);
    }
    return this.rooms.get(pair);
  }

  rulesOut(pair, room) {
    return this.roomsOf(pair).some((own) => room[0] <= own[0] && room[1] <= own[1]);
  }

  rulesOutWithJob(pair, room, bucket) {
    const without = (i) => this.sorted(this.withEntry(room, i, room[i] - bucket));
    return room.every((space, i) => space < bucket || this.rulesOut(pair, without(i)));
  }

  findPair(levels, ruledOut) {
    const pair = (this.pairsAt.get(levels.join(" ")) || []).find((k) => this.roomsOf(k).every(ruledOut));
    return pair === undefined ? null : pair;
  }

  /** A row of the board lists the levels of the second machine at which "safe" changes, starting from "no". */
  isSafe(levels) {
    return !this.board.rescales && this.board.safe[levels[0]].filter((change) => change <= levels[1]).length % 2 === 1;
  }

  /** The pair that holds after a landing; or null if the map does not cover it. */
  afterLanding(pair, levels, slot, bucket, level) {
    const { board, speeds } = this;
    const raised = this.withEntry(levels, slot, level);
    if (level > board.on_time[slot]) {
      if (!board.rescales && this.volume(raised) > board.most_volume) return NO_PAIR;
      if (level > board.limit[slot]) return null;
      const optimum = Exact.of(level).over(speeds[slot].times(this.ratio));
      const justBelow = (speed, most) => Math.min(Number(optimum.times(speed).ceil()) - 1, most);
      const room = speeds.map((speed, i) => justBelow(speed, board.capacity[i]));
      const mayFit = this.volume(raised) <= justBelow(sum(speeds), board.most_volume + 1);
      if (mayFit && !this.rulesOutWithJob(pair, room, bucket)) return null;
    }
    if (level === levels[slot]) return pair;
    if (this.isSafe(raised)) return NO_PAIR;
    const ruledOut = (room) => this.rulesOutWithJob(pair, room, bucket);
    return pair === NO_PAIR ? null : this.findPair(this.sorted(raised), ruledOut);
  }

  move(pair, levels, bucket) {
    const { board } = this;
    const toCome = board.most_volume - this.volume(levels);
    if (bucket > Math.min(board.capacity[1], toCome)) return null;
    for (const slot of board.rescales ? [] : [1, 0])
      if (Math.max(levels[slot], 1) + toCome <= board.on_time[slot])
        return { slot, low: NO_PAIR, high: NO_PAIR };
    for (const slot of this.twins && levels[0] === levels[1] ? [0] : [1, 0]) {
      const landing = (level) => this.afterLanding(pair, levels, slot, bucket, level);
      const high = landing(levels[slot] + bucket + 1);
      const low = levels[slot] === 0 ? high : landing(levels[slot] + bucket);
      if (high !== null && low !== null) return { slot, low, high };
    }
    return null;
  }
}
