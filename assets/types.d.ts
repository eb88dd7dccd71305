// Types shared by the modules, and the globals that Dash and Plotly provide. generated.d.ts has the server's.

type Point = [number, number];
type RootKind = "poles" | "zeros";
type Key = keyof Doc;
/** The keys whose values are of that type. */
type KeyOf<Value> = { [K in Key]: Doc[K] extends Value ? K : never }[Key];
type Changes = Partial<Doc>;

/** Unchecked JSON from the server: an action's answer, or a view that only one painter reads. */
// biome-ignore lint/suspicious/noExplicitAny: the server defines these
type Payload = any;
/** What the server sends in place of a view that has nothing to show: the reason. */
type Refusal = { refusal: string };

/** Shows one view. `live` is true while something is being dragged. */
type Painter<Shown = Payload> = (payload: Shown, live: boolean) => void;

declare const React: { createElement(tag: string, attributes: object, children: unknown): unknown };
declare const Plotly: Payload;
declare const dash_clientside: { set_props(id: string, props: object): void };
