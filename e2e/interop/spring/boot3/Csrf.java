package interop;

import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.CsrfConfigurer;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfTokenRequestAttributeHandler;

class Csrf {
  static void forSpa(CsrfConfigurer<HttpSecurity> csrf) {
    var handler = new CsrfTokenRequestAttributeHandler();
    handler.setCsrfRequestAttributeName(null); // any reply then sets the cookie
    csrf.csrfTokenRepository(CookieCsrfTokenRepository.withHttpOnlyFalse());
    csrf.csrfTokenRequestHandler(handler);
  }
}
