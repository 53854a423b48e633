import { diagnose, explainCode, searchCodes } from '@exx/cis';
import { transportOf } from '../../estate/brokers/connection.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { notFound } from '../../platform/errors/refusal.ts';

export const doctor: Feature = ({ brokers, vault }) => {
  /** Absent: the stored secret. Null or empty: none. */
  const secret = (given: string | null | undefined, sealed: string | null | undefined) =>
    (given === undefined && sealed ? vault.open(sealed) : given) || undefined;

  return {
    routes: {
      'POST /broker-tests'({ body }) {
        const stored = brokers.find(body.name ?? '')?.row;
        return diagnose({
          brokerId: body.brokerId,
          transport: transportOf(body, brokers.throughAgent),
          user: body.user,
          password: secret(body.password, stored?.sealedPassword),
          sslParameters: secret(body.sslParameters, stored?.sealedSslParameters),
        });
      },

      'GET /codes': ({ query }) => list(searchCodes(query.q)),

      'GET /codes/:code'({ params }) {
        const explanation = explainCode(params.code);
        if (!explanation) throw notFound('known error code or class', params.code);
        return explanation;
      },
    },
  };
};
