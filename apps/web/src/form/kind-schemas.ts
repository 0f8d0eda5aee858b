// The form is drawn from the specification's JSON Schema in the OpenAPI document, so it offers just what the server takes.
import { useQuery } from '@tanstack/react-query';
import { signedFetch } from '../api/client.js';
import { tagOf, variantsOf, type Schema } from './schema.js';

interface Document {
  paths: Record<string, { post: { requestBody: { content: Record<string, { schema: Schema }> } } }>;
}

export const useKindSchemas = () =>
  useQuery({
    queryKey: ['result', 'openapi'],
    staleTime: Infinity,
    async queryFn(): Promise<Record<string, Schema>> {
      const { paths } = (await (await signedFetch('/docs-json')).json()) as Document;
      const kinds = variantsOf(paths['/v1/runs'].post.requestBody.content['application/json'].schema);
      return Object.fromEntries(kinds.map((schema) => [String(tagOf(schema)?.[1]), schema]));
    },
  });
