import type { Route } from '../route.ts';
import { actionRoutes } from './actions.ts';
import { oversightRoutes } from './oversight.ts';
import { paymentRoutes } from './payments.ts';
import { positionRoutes } from './positions.ts';
import { rehearsalRoute } from './rehearsals.ts';
import { resultRoutes } from './results.ts';

export const ROUTES: readonly Route[] = [
  ...actionRoutes,
  ...positionRoutes,
  ...paymentRoutes,
  ...resultRoutes,
  ...oversightRoutes,
  rehearsalRoute,
];
