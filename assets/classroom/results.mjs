// Show the class's answers as bars that can be read from the back row, and save them as a table.
//
// A question's "form" says what it takes: a `typed` answer, one of some `choices`, or a filter, which is
// `checked` if there is a goal. Each "round" is the tally of one vote on it.

import { make, makeSvg, one, setText, show } from "../core/dom.mjs";
import { download } from "../core/files.mjs";

// Typed answers past these many kinds are "Others".
const MOST_GROUPS = 3;
const LETTERS = "ABCDEFGH";

/**
 * One answer, with its count in each round.
 * `markup` is the server's; what a student typed is only in `label`.
 * @typedef {{label: string, markup?: string, counts: number[], right: boolean}} Row
 */

/** @param {number[]} counts */
const sum = (counts) => counts.reduce((total, count) => total + count, 0);

/**
 * Returns a row for each meaning among the typed answers, the commonest first.
 * @param {Payload[]} rounds
 * @returns {Row[]}
 */
function groupsOf(rounds) {
  /** @type {Map<string, Row>} */
  const rows = new Map();
  rounds.forEach(({ results }, round) => {
    for (const { meaning, label, markup, count, right } of results.groups) {
      const row = rows.get(meaning) ?? { label, markup, counts: rounds.map(() => 0), right };
      row.counts[round] = count;
      rows.set(meaning, row);
    }
  });
  return [...rows.values()].sort((a, b) => sum(b.counts) - sum(a.counts) || a.label.localeCompare(b.label));
}

/**
 * Returns a row for each answer to a question.
 * @param {Payload} form what the question asked
 * @param {Payload[]} rounds the tally of each
 * @returns {Row[]}
 */
function rowsOf(form, rounds) {
  if (form.typed) return groupsOf(rounds);
  if (form.choices.length) {
    return form.choices.map(
      (/** @type {Payload} */ { text, markup, right }, /** @type {number} */ index) => ({
        label: `${LETTERS[index]}: ${text}`,
        markup: `<b>${LETTERS[index]}</b> ${markup}`,
        counts: rounds.map(({ results }) => results.choices[index]),
        right,
      }),
    );
  }
  if (!form.checked) return [{ label: "answered", counts: rounds.map((each) => each.answered), right: true }];
  return [
    { label: "meet the goal", counts: rounds.map(({ results }) => results.met), right: true },
    { label: "do not", counts: rounds.map(({ results, answered }) => answered - results.met), right: false },
  ];
}

/**
 * Returns as many typed answers as fit on a screen, and "Others". Once they are marked, the right one is
 * kept.
 * @param {Row[]} rows
 * @param {Payload[]} rounds
 * @param {boolean} marked
 */
function topRows(rows, rounds, marked) {
  const ranked = marked ? [...rows].sort((a, b) => Number(b.right) - Number(a.right)) : rows;
  const leading = rows.filter((row) => ranked.indexOf(row) < MOST_GROUPS);
  const counts = rounds.map(({ answered }, round) => answered - sum(leading.map((row) => row.counts[round])));
  return sum(counts) ? [...leading, { label: "Others", counts, right: false }] : leading;
}

/**
 * Returns one bar, with its percentage and its count.
 * @param {number} count
 * @param {Payload} round
 * @param {string} name of the round, if there are several
 */
function bar(count, { answered }, name) {
  const share = Math.round((100 * count) / (answered || 1));
  const figures = [make("b", {}, `${share} %`), " ", make("span", {}, String(count))];
  return make(
    "div",
    { class: "tally", style: `--share: ${share}%` },
    make("small", {}, name ? `${name} ` : ""),
    make("i"),
    ...figures,
  );
}

/**
 * Returns a cross and a ring as a key to the plane, where right answers are bold and the others fine.
 * @param {boolean} bold
 */
function sampleRoots(bold) {
  const d = bold
    ? "M3 3l14 14m0-14L3 17M24 10a8 8 0 1 0 16 0a8 8 0 1 0-16 0"
    : "M6 6l8 8m0-8l-8 8M27 10a5 5 0 1 0 10 0a5 5 0 1 0-10 0";
  const attributes = { class: "sample", viewBox: "0 0 44 20", "aria-hidden": true };
  return makeSvg("svg", attributes, makeSvg("path", { d, "stroke-width": bold ? 3.2 : 1.3 }));
}

/**
 * Returns each answer's label with its bars.
 * @param {Payload} form
 * @param {Payload[]} all every round so far, of which the first and the last are shown
 * @param {boolean} marked whether to say which answer is right
 */
function bars(form, all, marked) {
  const rounds = all.length > 2 ? [all[0], all[all.length - 1]] : all;
  const names = rounds.map((round) => (rounds.length > 1 ? `vote ${all.indexOf(round) + 1}` : ""));
  const rows = form.typed ? topRows(groupsOf(rounds), rounds, marked) : rowsOf(form, rounds);
  return rows.map(({ label, markup, counts, right }) => {
    const words = make("span", {}, label);
    if (markup) words.innerHTML = markup;
    const heading = make("div", { class: "label" }, words);
    if (marked && form.checked) heading.prepend(sampleRoots(right));
    else if (marked && right && (form.typed || markup)) heading.append(make("strong", {}, "\u00a0✓"));
    const kind = right ? "right" : "missed";
    return make(
      "div",
      { class: marked ? kind : "unmarked" },
      heading,
      ...counts.map((count, round) => bar(count, rounds[round], names[round])),
    );
  });
}

/**
 * Returns what the class sees. Before a goal is revealed that is no bars, which would give away how many met
 * it. The class's roots on the plane show the split.
 * @param {Payload} form
 * @param {Payload[]} rounds
 * @param {boolean} revealed
 */
function projectedResults(form, rounds, revealed) {
  if (revealed || !form.checked) return bars(form, rounds, revealed);
  const count = rounds[rounds.length - 1].answered;
  return [make("p", {}, `The plane shows ${count} ${count === 1 ? "answer" : "answers"}.`)];
}

/** The state that the results were last drawn for, as JSON. */
let shown = "";

/**
 * Calls on the class to answer, while a question is open and its votes are not shown.
 * @param {Payload} question
 * @param {Payload} tally
 * @param {boolean} isProjected
 */
function showCall(question, tally, isProjected) {
  show(one("#call"), question && !isProjected && !question.revealed);
  setText(one("#call b"), question?.round > 1 ? "Talk it over, and vote again." : "Answer on your phone.");
  setText(one("#call span"), `${tally?.answered ?? 0} answered`);
}

/**
 * Fills the instructor's own view of the votes, or hides it if there are no rounds to show.
 * @param {Payload} form
 * @param {Payload[]} rounds
 */
function showPrivateSplit(form, rounds) {
  show(one("#split"), rounds.length);
  one("#split .results").replaceChildren(...(rounds.length ? bars(form, rounds, false) : []));
}

/** @param {import("./room.mjs").Room | null} room */
export function showResults(room) {
  const { form, question, showing, tally, rounds: earlier = [] } = room ?? {};
  const rounds = question ? [...earlier, tally].filter((round) => round?.results) : [];
  const state = JSON.stringify([form, rounds, showing, question?.revealed, question?.id]);
  if (state === shown) return;
  shown = state;
  const isProjected = rounds.length > 0 && Boolean(showing || question.revealed);
  show(one("#results"), isProjected);
  showCall(question, tally, isProjected);
  one("#app").classList.toggle("tallied", isProjected);
  one("#results").replaceChildren(...(isProjected ? projectedResults(form, rounds, question.revealed) : []));
  if (!question?.revealed) one("#results").lastElementChild?.scrollIntoView({ block: "nearest" });
  showPrivateSplit(form, question?.revealed ? [] : rounds);
}

/**
 * Quotes a value for a CSV file.
 * One that starts like a formula gets a "'" in front, or a spreadsheet would run it.
 * @param {unknown} value
 */
function csvCell(value) {
  const inert = String(value).replace(/^[-+=@\t\r]/, "'$&");
  return `"${inert.replaceAll('"', '""')}"`;
}

/** @param {{form: Payload, tally: Payload}[]} votes each round of each question */
export function saveTallies(votes) {
  const lines = votes.flatMap(({ form, tally }, index) =>
    rowsOf(form, [tally]).map(({ label, counts, right }) => {
      const answer = [csvCell(label), Number(right), counts[0]];
      return [index + 1, csvCell(form.title), ...answer, tally.answered, tally.round ?? 1].join();
    }),
  );
  // The byte order mark tells a spreadsheet that the text is UTF-8.
  const header = "\ufeffquestion,title,answer,right,count,answered,round";
  download(new Blob([`${header}\n${lines.join("\n")}\n`]), ".csv", "tallies");
}
