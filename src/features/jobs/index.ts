import path from 'node:path';
import * as z from 'zod';
import { alignColumns } from '../../editor/editor';
import { UserError } from '../../errors';
import type { Job } from '../../jobs/job';
import { capitalised, duration, someOf } from '../../wording';
import { type Call, defineCommand, flag, quietly } from '../command';
import type { Feature, Services } from '../feature';
import { outputs } from '../output';
import { terminalKeys, terminals } from '../run';
import { describeProgress } from '../status';

function jobColumns(services: Services, job: Job): string[] {
  const detail = job.state === 'running' ? describeProgress(services, job) : duration(job.elapsed);
  return [
    String(job.id),
    job.state,
    job.spec.title,
    job.state === 'waiting' ? '' : detail,
    path.basename(job.spec.scope),
  ];
}

async function showJob(services: Services, job: Job): Promise<void> {
  const key = terminalKeys.get(job);
  const output = outputs(services).get(job.spec.scope);
  if (key !== undefined && (await terminals(services).show(key))) return;
  if (output?.job === job) return output.show();
  if (!job.step) throw new UserError(`Job ${job.id} has no output.`);
  await services.editor.jumpTo({ file: job.log.file });
}

const jobsCommand = defineCommand({
  name: 'CMakeJobs',
  lua: 'jobs',
  summary: 'List running, waiting and recent jobs',
  help: "<CR> shows a job's output or terminal, and x stops it.",
  params: {},
  syntax: {},
  run(call) {
    const jobs = [...call.jobs.active, ...call.jobs.finished.toReversed()];
    if (jobs.length === 0) return Promise.resolve('No jobs');
    const lines = alignColumns(jobs.map((job) => jobColumns(call, job)));
    call.editor.showPanel({ title: 'Jobs', lines, keys: { '<CR>': 'show', x: 'stop' } }, async (key, index) => {
      const job = jobs[index];
      if (job) await (key === 'x' ? call.jobs.stop([job]) : showJob(call, job));
    });
    return Promise.resolve(quietly(lines.join('\n')));
  },
});

/** What the user most likely means: the work on this project's build tree, else its program, else the newest job. */
function likeliestJobs(call: Call): Job[] {
  const { active } = call.jobs;
  const root = call.workspace.follow(call.context)?.root;
  const ofProject = active.filter((job) => job.spec.scope === root);
  const onTree = ofProject.filter((job) => job.spec.lock !== undefined);
  return onTree.length > 0 ? onTree : (ofProject.length > 0 ? ofProject : active).slice(-1);
}

function jobWithId(call: Call, id: string): Job {
  const job = call.jobs.active.find((candidate) => String(candidate.id) === id);
  if (!job) throw new UserError(`No job with the id ${id} is running or waiting. :CMakeJobs lists them.`);
  return job;
}

const stopCommand = defineCommand({
  name: 'CMakeStop',
  lua: 'stop',
  summary: 'Stop a job and every process that it started',
  help: 'Processes get SIGTERM, and SIGKILL if they are still there 1.5 seconds later.',
  params: {
    all: flag('Stop all jobs.'),
    id: z
      .union([z.string(), z.int()])
      .optional()
      .describe("By default the project's running and waiting builds, else the newest job."),
  },
  syntax: { bang: 'all', positional: ['id'] },
  complete: { id: (call) => call.jobs.active.map((job) => String(job.id)) },
  async run(call, { all, id }) {
    const jobs = id !== undefined ? [jobWithId(call, String(id))] : all ? call.jobs.active : likeliestJobs(call);
    if (jobs.length === 0) return 'No job is running';
    await call.jobs.stop(jobs);
    return `Stopped ${someOf(jobs.map((job) => job.spec.title))}`;
  },
});

export const jobsFeature: Feature = {
  commands: [jobsCommand, stopCommand],
  start({ jobs, editor }) {
    jobs.on('queued', (job, behind) => {
      if (!behind || job.spec.quiet) return;
      editor.notify('info', `${capitalised(job.spec.title)} is waiting for job ${behind.id} (${behind.spec.title})`);
    });
  },
};
