# The secret "highwater" holds DATABASE_URL and REDIS_URL.
apiVersion: apps/v1
kind: Deployment
metadata: { name: highwater-api }
spec:
  replicas: 2
  selector: { matchLabels: { app: highwater-api } }
  template:
    metadata:
      labels: { app: highwater-api }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '3000' }
    spec:
      # The pause before stopping, and then HIGHWATER_DRAIN_SECONDS for the requests in hand.
      terminationGracePeriodSeconds: 120
      securityContext: { runAsNonRoot: true, runAsUser: 1000 }
      containers:
        - name: api
          image: highwater:0.2.0
          args: [serve, --host, 0.0.0.0, --port, '3000', --workers, '0']
          envFrom: [{ secretRef: { name: highwater } }]
          # The ingress.
          env: [{ name: HIGHWATER_PROXIES, value: '1' }]
          # The ingress goes on sending requests for a moment after the pod is told to stop.
          lifecycle: { preStop: { exec: { command: [sleep, '10'] } } }
          ports: [{ name: http, containerPort: 3000 }]
          resources: { requests: { cpu: 500m, memory: 1Gi }, limits: { memory: 4Gi } }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
          volumeMounts: [{ name: uploads, mountPath: /tmp }]
          livenessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 10, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 5 }
      volumes: [{ name: uploads, emptyDir: {} }]
---
apiVersion: v1
kind: Service
metadata: { name: highwater-api }
spec:
  selector: { app: highwater-api }
  ports: [{ port: 80, targetPort: http }]
