import { configDefaults, defineConfig } from 'vitest/config';

const folders = ['{packages,services}/*/test', 'test'];
const kafkaTests = folders.map((folder) => `${folder}/**/*.kafka.test.ts`);

export default defineConfig({
  test: {
    // Generous, because these only catch a hang: no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 600_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'local',
          include: folders.map((folder) => `${folder}/**/*.test.ts`),
          exclude: [...configDefaults.exclude, ...kafkaTests],
        },
      },
      {
        // The cluster starts only if one of these files is to run. They run one at a time, after the rest.
        extends: true,
        test: {
          name: 'kafka',
          include: kafkaTests,
          globalSetup: 'test/support/cluster-setup.ts',
          poolOptions: { forks: { singleFork: true } },
        },
      },
    ],
  },
});
