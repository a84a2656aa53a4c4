# The full image has the compilers that better-sqlite3 needs where it has no ready binary.
FROM node:20-bookworm AS build
WORKDIR /opt/exdate
COPY . .
RUN npm ci && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
WORKDIR /opt/exdate
COPY --from=build /opt/exdate/package.json /opt/exdate/LICENSE ./
COPY --from=build /opt/exdate/node_modules node_modules
COPY --from=build /opt/exdate/bin bin
COPY --from=build /opt/exdate/dist dist
COPY --from=build /opt/exdate/schemas schemas
COPY --from=build /opt/exdate/examples examples

ENV NODE_ENV=production EXDATE_STATE_DIR=/var/lib/exdate
RUN install --directory --owner=node --group=node /var/lib/exdate
USER node

# No shell in between, so that SIGTERM reaches the service and it stops cleanly.
ENTRYPOINT ["node", "/opt/exdate/bin/exdate.js"]
CMD ["--help"]
