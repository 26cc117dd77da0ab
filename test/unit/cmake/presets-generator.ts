import { seeded } from '../../support/seeded';

/** Variables that generated presets set and refer to. A value names only earlier ones, so there are no cycles. */
export const VARIABLES = ['PV_A', 'PV_B', 'PV_C', 'PV_D'];

function dice(seed: number) {
  // Spread out, since neighbouring seeds start with much the same numbers.
  const random = seeded(Math.imul(seed, 0x9e3779b1));
  const chance = (odds: number) => random(1000) < odds * 1000;
  return {
    chance,
    upTo: (most: number) => 1 + random(most),
    pick: random.pick,
    some: <T>(items: T[], odds: number) => items.filter(() => chance(odds)),
    maybe: <T>(odds: number, value: T) => (chance(odds) ? value : undefined),
  };
}

/** Valid presets files, the same for the same seed. */
export function generatePresetFiles(seed: number, newestSchema: number): Record<string, object> {
  const { chance, upTo, pick, some, maybe } = dice(seed);
  const version = Math.max(upTo(newestSchema), upTo(newestSchema));
  const since = <T>(first: number, ...items: T[]) => (version >= first ? items : []);

  const macros = [
    ...['sourceDir', 'sourceParentDir', 'sourceDirName', 'presetName', 'generator', 'dollar'],
    ...since(3, 'hostSystemName'),
    ...since(4, 'fileDir'),
    ...since(5, 'pathListSep'),
  ].map((name) => `\${${name}}`);
  const piece = (usable: string[]) =>
    pick([
      pick(['x', 'a b', 'é', '$foo{x}', '$$', '$${dollar}', '$e${dollar}', '${dollar}{sourceDir}', '}', '']),
      pick(macros),
      `$penv{${pick(VARIABLES)}}`,
      `$env{${pick([...usable, ...usable, 'PV_OUTER', 'PV_UNSET'])}}`,
    ]);
  const text = (usable = VARIABLES) => Array.from({ length: upTo(3) }, () => piece(usable)).join('');
  const environment = () =>
    Object.fromEntries(
      some(VARIABLES, 0.45).map((name) => [
        name,
        chance(0.2) ? null : text(VARIABLES.slice(0, VARIABLES.indexOf(name))),
      ]),
    );
  const cacheVariables = () =>
    Object.fromEntries(
      some(['PC_A', 'PC_B', 'PC_C'], 0.5).map((name) => [
        name,
        pick([null, chance(0.5), `<${text()}>`, { type: 'STRING', value: `<${text()}>` }, { value: chance(0.5) }]),
      ]),
    );
  const condition = (): unknown =>
    pick<() => unknown>([
      () => chance(0.7),
      () => ({ type: 'notEquals', lhs: text(), rhs: text() }),
      () => ({ type: 'inList', string: '$env{PV_OUTER}', list: [text(), 'outer'] }),
      () => ({ type: 'matches', string: '${presetName}', regex: '[0-6]' }),
      () => ({ type: 'not', condition: condition() }),
      () => ({ type: pick(['anyOf', 'allOf']), conditions: [condition(), condition()] }),
    ])();
  const directory = () =>
    pick(['out', '${sourceDir}/out', '${sourceParentDir}/out', '../up/./x/..', ...since(4, '${fileDir}/out')]) +
    pick(['', '/', '/${presetName}', '/${generator}-$env{PV_OUTER}', '//${sourceDirName}$penv{PV_A}']);

  // A preset may refer to any that was made before it, since each file includes the one before.
  const made = { configure: [] as string[], build: [] as string[], test: [] as string[] };
  const presets = (kind: keyof typeof made, fields: (isRoot: boolean) => object) =>
    Array.from({ length: upTo(3) }, () => {
      const parents = some(made[kind], 0.4);
      if (chance(0.5)) parents.reverse();
      const name = `${pick([kind, 'shared', 'Z z', 'q"é'])}${made[kind].length}`;
      const preset = {
        name,
        displayName: maybe(0.4, `"${name}" - shown`),
        hidden: maybe(0.2, true),
        inherits: parents.length === 1 ? parents[0] : maybe(parents.length, parents),
        condition: version >= 3 ? maybe(0.2, condition()) : undefined,
        environment: maybe(0.8, environment()),
        ...fields(parents.length === 0),
      };
      made[kind].push(name);
      return preset;
    });
  const dependent = (isRoot: boolean) => ({
    configurePreset: maybe(isRoot ? 1 : 0.4, pick(made.configure)),
    inheritConfigureEnvironment: maybe(0.3, chance(0.5)),
  });
  const file = (include?: string) => ({
    version,
    include: include && [include],
    configurePresets: presets('configure', (isRoot) => ({
      generator: maybe(isRoot ? 1 : 0.3, pick(['Ninja', 'Unix Makefiles'])),
      binaryDir: isRoot ? directory() : pick([undefined, '', directory()]),
      installDir: version >= 3 ? maybe(0.2, directory()) : undefined,
      cacheVariables: { ...cacheVariables(), PC_VENDOR: maybe(0.04, '$vendor{x}') },
    })),
    buildPresets: version >= 2 ? presets('build', dependent) : undefined,
    testPresets: version >= 2 ? presets('test', dependent) : undefined,
  });

  const files: Record<string, object> = {};
  const hasIncludes = version >= 4 && chance(0.7);
  if (hasIncludes) {
    files['shared/base.json'] = file();
    files['cmake/more.json'] = file(pick(['../shared/base.json', ...since(9, '${sourceDir}/shared/base.json')]));
  }
  const include = hasIncludes ? pick(['cmake/more.json', ...since(7, '$penv{PV_FOLDER}/more.json')]) : undefined;
  if (chance(0.9)) {
    files['CMakePresets.json'] = file(include);
    if (chance(0.6)) files['CMakeUserPresets.json'] = file();
  } else {
    files['CMakeUserPresets.json'] = file(include);
  }
  return files;
}
