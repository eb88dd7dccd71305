// The browser half of `Native` in components/ui.py. It is a classic script, not a module,
// because it must exist before Dash renders the layout.
Object.assign(window, {
  zetaplane: {
    /** @param {{tag: string, attributes: object, children?: unknown}} props */
    Native: ({ tag, attributes, children }) => React.createElement(tag, attributes, children ?? undefined),
  },
});
