export { runCheckedStep, type StepResult } from './checked-step';
export { locationsIn } from './locations';
export { problems } from './problems';
export { stepFailure } from './step-failure';
