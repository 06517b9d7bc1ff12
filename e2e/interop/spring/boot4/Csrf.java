package interop;

import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;

class Csrf {
  static void forSpa(CsrfConfigurer<HttpSecurity> csrf) {
    csrf.spa();
  }
}
