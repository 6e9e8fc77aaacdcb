# Three detect nodes, each on its own machine, and ingest nodes that scale with the load.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

namespace: anomaly

resources:
  - ../../base
  - ingest.yaml

# The ingest pods use the pod spec from the base, with a different role.
replacements:
  - source: {kind: StatefulSet, name: anomaly, fieldPath: spec.template.spec}
    targets:
      - select: {kind: Deployment, name: anomaly-ingest}
        fieldPaths: [spec.template.spec]
  - source: {kind: Deployment, name: anomaly-ingest, fieldPath: metadata.annotations.roles}
    targets:
      - select: {kind: Deployment, name: anomaly-ingest}
        fieldPaths: ["spec.template.spec.containers.0.env.[name=ANOMALY_ROLES].value"]
  - source: {kind: Deployment, name: anomaly-ingest, fieldPath: spec.selector}
    targets:
      - select: {kind: Deployment, name: anomaly-ingest}
        fieldPaths: [spec.template.spec.topologySpreadConstraints.0.labelSelector]

patches:
  - target: {kind: StatefulSet, name: anomaly}
    patch: |
      - {op: remove, path: /spec/template/metadata/labels/anomaly~1ingest}
      - {op: replace, path: /spec/template/spec/containers/0/env/0, value: {name: ANOMALY_ROLES, value: detect}}
      - {op: replace, path: /spec/template/spec/topologySpreadConstraints/0/whenUnsatisfiable, value: DoNotSchedule}
      - op: replace
        path: /spec/template/spec/containers/0/resources
        value:
          requests: {cpu: "1", memory: 4Gi}
          limits: {memory: 4Gi}
  - target: {kind: StatefulSet, name: anomaly-postgres}
    patch: |
      - {op: replace, path: /spec/volumeClaimTemplates/0/spec/resources/requests/storage, value: 50Gi}
