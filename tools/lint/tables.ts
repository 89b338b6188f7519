/** Which file may import which. Paths are from the project's root; in a pattern, `*` stays in one folder and `**` does not. */
import type { CircleLimit } from './circles';
import type { Door } from './doors';
import type { Layers } from './layers';
import type { Portable } from './portable';

export interface Tables {
  /** By parent folder. */
  readonly layers: Readonly<Record<string, Layers>>;
  readonly doors: readonly Door[];
  readonly circles: readonly CircleLimit[];
  readonly portable: Portable;
}

const BELOW_EXITS = ['tables', 'context', 'functions', 'bets', 'versioning', 'backend', 'ops', 'cold', 'optimiser'];

const LAYERS: Tables['layers'] = {
  src: {
    allowsTypesFromBelow: true,
    mayImport: {
      asm: [],
      ir: [],
      runtime: [],
      library: [],
      bbv: ['asm', 'ir', 'runtime'],
      compiler: ['ir', 'runtime', 'bbv'],
      engine: ['runtime', 'compiler'],
      shell: ['engine'],
      report: ['engine', 'shell'],
      cli: ['engine', 'shell', 'report'],
    },
  },
  'src/library': {
    mayImport: {
      core: [],
      operators: ['core'],
      builtins: ['core', 'operators'],
      language: ['core', 'operators', 'builtins'],
      host: ['core', 'operators', 'builtins', 'language'],
    },
  },
  'src/bbv': {
    hidesOwnFiles: true,
    maxOwnFiles: 8,
    mayImport: {
      tables: [],
      context: [],
      functions: ['tables', 'context'],
      bets: ['tables', 'context', 'functions'],
      versioning: ['tables', 'context', 'functions'],
      backend: ['tables', 'context', 'functions', 'bets'],
      ops: ['tables', 'context', 'functions', 'bets', 'versioning', 'backend'],
      cold: ['tables', 'context', 'functions', 'versioning', 'backend'],
      optimiser: ['tables', 'context', 'functions', 'versioning', 'backend'],
      exits: BELOW_EXITS,
      image: [...BELOW_EXITS, 'exits'],
      seal: [...BELOW_EXITS, 'exits'],
      modes: [...BELOW_EXITS, 'exits'],
      observe: [...BELOW_EXITS, 'exits'],
    },
  },
};

const NODE_SIDE = ['src/engine/**', 'src/shell/**', 'src/report/**', 'src/cli/**', 'tools/**'];
const BUILD_TOOLS = ['tools/build/**', 'tools/generate-layout.ts'];
const ONE_DOOR = "The compiler's one door is src/compiler/protocol.ts.";

const DOORS: Tables['doors'] = [
  ...['src/asm/**', 'src/ir/**', 'src/bbv/**'].map((to) => ({
    to,
    closedTo: NODE_SIDE,
    except: [...BUILD_TOOLS, 'tools/parsers/**'],
    reason: ONE_DOOR,
  })),
  {
    to: 'src/compiler/**',
    butNotTo: ['src/compiler/protocol.ts'],
    closedTo: NODE_SIDE,
    except: [...BUILD_TOOLS, 'src/engine/hosted-compiler.ts'],
    reason: ONE_DOOR,
  },
  {
    to: 'src/asm/**',
    closedTo: ['src/bbv/**'],
    except: ['src/bbv/backend/x64/**'],
    reason: 'Only src/bbv/backend/x64 knows the machine.',
  },
  {
    to: 'src/bbv/backend/x64/**',
    closedTo: ['src/bbv/ops/**', 'src/bbv/backend/*.ts'],
    reason: "The ops and the back end's interface serve any back end.",
  },
];

const CIRCLES: Tables['circles'] = [{ folder: 'src/bbv', maxFiles: 8 }];

const PORTABLE: Tables['portable'] = {
  files: [
    'src/asm/**',
    'src/ir/**',
    'src/bbv/**',
    'src/compiler/**',
    'src/runtime/layout.ts',
    'src/runtime/tags.ts',
    'src/runtime/natives.ts',
    'src/runtime/op-constants.ts',
    'src/runtime/frame-format.ts',
    'src/runtime/pattern-format.ts',
    'src/runtime/sealed-format.ts',
  ],
  entries: ['src/runtime/view.ts'],
  packages: ['@babel/parser', '@babel/types'],
};

export const TABLES: Tables = { layers: LAYERS, doors: DOORS, circles: CIRCLES, portable: PORTABLE };
