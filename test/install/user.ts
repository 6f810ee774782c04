/** A user's program, which check.sh compiles and runs against an installed khflow. */
import { compute, type ComputeOptions, KhflowError, type ResultRecord } from 'khflow';

const options: ComputeOptions = { method: 'cube', threads: 2, signal: new AbortController().signal };
const record: ResultRecord = await compute('T(7,4)', options);
if (record.degrees.find(({ q }) => q === 27)?.sq2.length !== 1) throw new Error('The square at q = 27 is missing.');

// @ts-expect-error The types know the choices.
const refusal: unknown = await compute('T(2,3)', { coefficients: 'rational' }).catch((error: unknown) => error);
if (!(refusal instanceof KhflowError && refusal.code === 'input')) throw new Error('Bad input was not refused.');
