// Receive what a room sends, over a WebSocket or else by long polling. A feed reconnects until it is closed.
//
// A "packet" has the instructor's document and its frame. Some packets also have the "agenda": the question
// that is asked and the plots that are hidden. Between packets come heartbeats.

import { OPEN, socketAddress } from "../core/channel.mjs";
import { runGuarded } from "../core/dom.mjs";
import { pause } from "../core/pace.mjs";
import { unpack } from "../core/wire.mjs";

const RETRY_MS = 1000;
// The server stops after four packets that have not been acknowledged.
const ACK_EVERY = 3;
// It answers at once, and then sends something every three seconds. A line that stays silent is dead, whether
// or not it closes.
const FIRST_WORD_MS = 4000;
const SILENCE_MS = 7000;
const LOST = "Reconnecting…";

// Safari has this from 16.4 on. Without it, the server is asked for plain packets.
const Inflater = /** @type {typeof DecompressionStream | undefined} */ (
  Reflect.get(window, "DecompressionStream")
);

/** @param {Blob} blob */
const inflate = (blob) =>
  new Response(Inflater ? blob.stream().pipeThrough(new Inflater("gzip")) : blob).arrayBuffer();

/**
 * Makes one long poll. It resolves to a packet, a heartbeat or `{error}`.
 * @param {object} query who asks, and what they already have
 * @param {AbortSignal} signal
 * @returns {Promise<Payload>}
 */
async function fetchNews(query, signal) {
  const response = await fetch("room/follow", { method: "POST", body: JSON.stringify(query), signal });
  if (response.headers.get("Content-Type")?.includes("json")) return response.json();
  return unpack(await response.arrayBuffer()).payload;
}

export class Feed {
  /** Whether the student works alone, and so wants only the packets with an agenda. */
  alone = false;
  closed = false;
  /** Call this after changing `alone` or `closed`, to tell the server. Each connection puts its own here. */
  nudge = () => {};

  /**
   * @param {{code: string, device: string}} member
   * @param {{
   *   packet: (packet: Payload) => void, beat: (away: boolean) => void, trouble: (reason: string) => void,
   * }} on
   */
  constructor(member, on) {
    this.member = member;
    this.on = on;
    this.run();
  }

  async run() {
    while (!this.closed) {
      // It polls only if a socket brought nothing at all.
      const reason = (await this.listen().catch(() => null)) ?? (await this.poll());
      if (this.closed) return;
      runGuarded(() => this.on.trouble(reason));
      // The wait is random, so that a whole class does not reconnect at once.
      await pause(RETRY_MS * (0.5 + Math.random()));
    }
  }

  /** @param {Payload} news a packet, or a heartbeat */
  hear(news) {
    if (this.closed) return;
    runGuarded(() => {
      if (news.version) this.on.packet(news);
      else this.on.beat(news.away);
    });
  }

  /**
   * Listens on a socket until that ends.
   * @returns {Promise<string | null>} why it ended; null if sockets do not work here
   */
  listen() {
    return new Promise((resolve) => {
      const socket = new WebSocket(socketAddress("room/follow"));
      /** @type {string | null} */
      let reason = null;
      let seen = 0;
      // Inflating takes time, so messages wait in this chain to be heard in order.
      let work = Promise.resolve();
      const end = () => {
        clearTimeout(silence);
        socket.onclose = socket.onmessage = null;
        socket.close();
        work.then(() => resolve(reason));
      };
      let silence = setTimeout(end, FIRST_WORD_MS);
      this.nudge = () => {
        if (this.closed) end();
        else if (socket.readyState === OPEN)
          socket.send(JSON.stringify({ ...this.member, alone: this.alone, plain: !Inflater, seen }));
      };
      socket.onopen = this.nudge;
      socket.onclose = end;
      socket.onmessage = ({ data }) => {
        clearTimeout(silence);
        silence = setTimeout(end, SILENCE_MS);
        // A heartbeat or an error comes as text, and a packet as bytes.
        const notice = typeof data === "string" ? JSON.parse(data) : null;
        reason = notice?.error ?? LOST;
        if (notice?.error) return;
        const read = async () => {
          if (notice) return this.hear(notice);
          this.hear(unpack(await inflate(data)).payload);
          seen++;
          if (seen % ACK_EVERY === 0) this.nudge();
        };
        work = work.then(read).catch(() => socket.close());
      };
    });
  }

  /**
   * Asks again and again for what is new, until a request fails.
   * @returns {Promise<string>} why it ended
   */
  async poll() {
    // What has come so far: the newest version, the last one that had an agenda, and that agenda's id.
    let last = { version: "", base: "", agenda: "" };
    while (!this.closed) {
      const request = new AbortController();
      const timer = setTimeout(() => request.abort(), SILENCE_MS);
      let nudged = false;
      this.nudge = () => {
        nudged = true;
        request.abort();
      };
      const query = {
        ...this.member,
        alone: this.alone,
        after: this.alone ? last.agenda : last.version,
        base: last.base,
      };
      const news = await fetchNews(query, request.signal).catch(() => ({ error: LOST }));
      clearTimeout(timer);
      if (nudged) last = { version: "", base: "", agenda: "" };
      else if (news.error) return news.error;
      else {
        if (news.agenda) last = { version: news.version, base: news.version, agenda: news.agenda };
        else last.version = news.version ?? last.version;
        this.hear(news);
      }
    }
    return "";
  }
}
