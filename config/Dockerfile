# From the top of the repository: docker build -f config/Dockerfile -t galley .
FROM node:22-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git tini \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node -m 700 /data
WORKDIR /opt/galley
COPY --from=build /src/package.json ./
COPY --from=build /src/node_modules node_modules
COPY --from=build /src/config config
COPY --from=build /src/dist dist

USER node
ENV GALLEY_DATA_DIR=/data PORT=3000 GALLEY_WORKER_PORT=3000 LOG_FORMAT=json
VOLUME /data
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
# tini collects the processes that a stopped render worker leaves behind.
ENTRYPOINT ["tini", "--", "node", "/opt/galley/dist/galley.cjs"]
CMD ["serve"]
