apiVersion: apps/v1
kind: Deployment
metadata: { name: highwater-worker }
spec:
  selector: { matchLabels: { app: highwater-worker } }
  template:
    metadata:
      labels: { app: highwater-worker }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '3001' }
    spec:
      # Longer than HIGHWATER_DRAIN_SECONDS, in which it finishes the shards in hand.
      terminationGracePeriodSeconds: 120
      securityContext: { runAsNonRoot: true, runAsUser: 1000 }
      containers:
        - name: worker
          image: highwater:0.2.0
          args: [worker, --host, 0.0.0.0, --port, '3001', --workers, '2']
          envFrom: [{ secretRef: { name: highwater } }]
          env:
            # With the APIs', those of 32 workers fit in the 100 that Postgres allows by default.
            - { name: HIGHWATER_DATABASE_CONNECTIONS, value: '2' }
            # The native kernel's cache. The compiler writes to /tmp as well.
            - { name: HIGHWATER_HOME, value: /tmp/highwater }
          ports: [{ name: http, containerPort: 3001 }]
          resources: { requests: { cpu: '2', memory: 1Gi }, limits: { memory: 2Gi } }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
          volumeMounts: [{ name: kernels, mountPath: /tmp }]
          livenessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 10, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 5 }
      volumes: [{ name: kernels, emptyDir: {} }]
---
# Needs KEDA, and a Prometheus that scrapes the API. One worker stays, to run the reconciler.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata: { name: highwater-worker }
spec:
  scaleTargetRef: { name: highwater-worker }
  minReplicaCount: 1
  maxReplicaCount: 32
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.monitoring:9090
        query: max(highwater_queue_depth)
        # Shards a worker: about half a minute of work.
        threshold: '30'
