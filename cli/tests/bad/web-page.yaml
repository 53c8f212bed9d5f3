<!DOCTYPE html>
<html><body>Sign in to see this file</body></html>
