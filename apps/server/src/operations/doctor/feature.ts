import { diagnose, explainCode, searchCodes } from '@exx/cis';
import type { Brokers } from '../../estate/brokers/brokers.ts';
import { transportOf } from '../../estate/brokers/connection.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import type { Vault } from '../../platform/secrets/vault.ts';

interface DoctorServices {
  brokers: Brokers;
  vault: Vault;
}

export const doctorFeature: Feature<DoctorServices> = ({ brokers, vault }) => {
  /** An omitted value means the stored secret. Null or an empty string means no secret. */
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
