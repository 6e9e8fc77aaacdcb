apiVersion: v1
kind: ServiceAccount
metadata:
  name: anomaly
---
# A new node lists the pods to find the other nodes. It needs no other access to the Kubernetes API.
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
