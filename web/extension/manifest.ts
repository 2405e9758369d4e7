// The extension's package.json, and the files that it names. The server colours the text, so there is no grammar.

const languages = [
  { id: "anb", name: "AnB", extensions: [".AnB", ".anb"], comments: { lineComment: "#" } },
  { id: "hlpsl", name: "HLPSL", extensions: [".hlpsl"], comments: { lineComment: "%" } },
  { id: "spdl", name: "SPDL", extensions: [".spdl"], comments: { lineComment: "//" } },
  { id: "proverif", name: "ProVerif", extensions: [".pv"], comments: { blockComment: ["(*", "*)"] } },
  { id: "avispa-if", name: "Intermediate Format", extensions: [".if"], comments: { lineComment: "%" } },
  { id: "sate", name: "SATE", extensions: [".sate"], comments: { lineComment: "%" } },
];

const inOurLanguages = languages.map(({ id }) => `editorLangId == ${id}`).join(" || ");

/** By their names. */
export function manifestFiles(version: string): Record<string, object> {
  const brackets = [
    ["(", ")"],
    ["{", "}"],
    ["[", "]"],
  ];
  const manifest = {
    name: "sate",
    publisher: "sate",
    displayName: "sate",
    description: "Attacks and proofs for security protocols, as you type",
    version,
    license: "MIT",
    categories: ["Programming Languages", "Linters"],
    engines: { vscode: "^1.91.0" },
    main: "extension.cjs",
    files: ["*"],
    activationEvents: [],
    capabilities: { untrustedWorkspaces: { supported: true } },
    contributes: {
      languages: languages.map(({ id, name, extensions }) => ({
        id,
        aliases: [name],
        extensions,
        configuration: `${id}.json`,
      })),
      commands: [
        { command: "sate.showReport", title: "Show Report", category: "sate", icon: "$(open-preview)" },
      ],
      menus: {
        "editor/title": [{ command: "sate.showReport", when: inOurLanguages, group: "navigation" }],
        commandPalette: [{ command: "sate.showReport", when: inOurLanguages }],
      },
      configuration: {
        title: "sate",
        properties: {
          "sate.options": {
            type: "array",
            items: { type: "string" },
            default: [],
            markdownDescription: 'Options of `sate check`, a word each, such as `["--sessions", "3"]`.',
          },
        },
      },
      configurationDefaults: Object.fromEntries(
        languages.map(({ id }) => [`[${id}]`, { "editor.semanticHighlighting.enabled": true }]),
      ),
    },
  };
  const configurations = languages.map(({ id, comments }) => [`${id}.json`, { comments, brackets }] as const);
  return { "package.json": manifest, ...Object.fromEntries(configurations) };
}
