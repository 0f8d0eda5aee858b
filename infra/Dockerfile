FROM node:26-bookworm-slim AS build
WORKDIR /app
COPY . .
# The image is built without .git: pass --build-arg HIGHWATER_COMMIT=$(git rev-parse HEAD).
ARG HIGHWATER_COMMIT
RUN npm ci --no-audit --no-fund && npm prune --omit=dev --ignore-scripts

FROM node:26-bookworm-slim
# For the native kernel, which a worker builds when it first meets a product.
RUN apt-get update && apt-get install -y --no-install-recommends gcc libc6-dev && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/bin bin
COPY --from=build /app/dist dist
COPY --from=build /app/products products
COPY --from=build /app/node_modules node_modules
USER node
ENTRYPOINT ["node", "bin/highwater.js"]
CMD ["serve", "--host", "0.0.0.0"]
