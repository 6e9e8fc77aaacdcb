apiVersion: v1
kind: ServiceAccount
metadata:
  name: anomaly
---
# A new node lists the pods to find the others. It asks the API for nothing else.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: anomaly
rules:
  - apiGroups: [""]
    resources: [pods]
    verbs: [list]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: anomaly
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: anomaly
subjects:
  - kind: ServiceAccount
    name: anomaly
