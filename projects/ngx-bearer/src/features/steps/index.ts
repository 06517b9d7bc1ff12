// The one door: a feature with steps imports nothing else of this folder.
export { type SendAnswer, type StepState, Steps } from './steps';
