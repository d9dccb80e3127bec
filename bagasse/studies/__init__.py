"""The jobs that users ask for, such as a sweep or an optimum. Each job has a file, and a large job has helpers."""
